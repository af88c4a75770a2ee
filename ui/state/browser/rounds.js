// The organiser's rounds, in this browser's storage. rounds.py is the other side.
const ROUNDS = "plantrisk:round:1:"

function keepRounds({ session, changes, heard }, send) {
  let held = {}
  try {
    for (const [name, text] of Object.entries(changes)) {
      if (text === null) localStorage.removeItem(ROUNDS + name)
      else localStorage.setItem(ROUNDS + name, text)
    }
    if (Object.keys(changes).length) navigator.storage?.persist?.().catch(() => {})
  } catch {
    // The server sees that its changes are missing, and says so.
  }
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(ROUNDS))
    held = Object.fromEntries(keys.map((key) => [key.slice(ROUNDS.length), localStorage.getItem(key)]))
  } catch {}
  const news = { held, changes }
  const listed = (word) => JSON.stringify([word.held, word.changes].map((each) => Object.entries(each).sort()))
  if (!heard || listed(heard) !== listed(news)) send({ session, ...news })
}
