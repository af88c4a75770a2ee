// Short texts in this browser's local storage, such as an organiser's rounds. local_notes.py is the other side.
function keepNotes({ prefix, changes, heard }, send) {
  let held = {}
  try {
    for (const [name, text] of Object.entries(changes)) {
      if (text === null) localStorage.removeItem(prefix + name)
      else localStorage.setItem(prefix + name, text)
    }
    if (Object.keys(changes).length) navigator.storage?.persist?.().catch(() => {})
  } catch {
    // The server sees that its changes are missing, and says so.
  }
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix))
    held = Object.fromEntries(keys.map((key) => [key.slice(prefix.length), localStorage.getItem(key)]))
  } catch {}
  const news = { held, changes }
  const listed = (word) => JSON.stringify([word.held, word.changes].map((each) => Object.entries(each).sort()))
  if (!heard || listed(heard) !== listed(news)) send(news)
}

// The server could only add a new address to the tab's history, and Back would then show the keeper's secret again.
function dropSecretFromAddress() {
  const address = new URL(location)
  if (!address.searchParams.has("keeper")) return
  address.searchParams.delete("keeper")
  history.replaceState(history.state, "", address)
}
