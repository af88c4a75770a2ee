// The line under the title. The browser writes it, since only the browser knows that a case is saved.
const when = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })

function statusText(summaries) {
  const { method, shown, wanted, cases: expected } = tab.server
  const held = cases.get(shown)
  const summary = summaries?.get(shown)
  if (tab.recalled || wanted.length) return "Opening your case…"
  if (!method) return ""
  if (held?.failure) return "Not saved in this browser."
  if (!summaries) return "This browser blocks storage, so edits will not be saved in it."
  if (!shown) {
    const hasOthers = [...summaries.values()].some((each) => each?.method === method)
    return `Edits are saved in this browser.${hasOthers ? " Your earlier cases are under Open." : ""}`
  }
  if (!held || held.isUnsaved || expected.some(isLate)) return "Saving…"
  if (!summary) return "Deleted from this browser. An edit saves it again."
  if (summary.stamp !== held.stamp) {
    return summary.writer === THIS_TAB ? "Opening your case…" : "Changed in another tab."
  }
  return `Saved in this browser · ${when(summary.time)}`
}

// Safari clears a site's storage after seven days without a visit, and plain HTTP cannot ask a browser to keep it.
const isStorageLasting = async () => (await navigator.storage?.persisted?.().catch(() => false)) === true

// One file with every case and its joins, which Open takes again. It includes cases that could not be saved.
async function downloadAll() {
  const records = {}
  for (const [id, summary] of await readSummaries().catch(() => [])) {
    if (!summary?.earlier) records[id] = (await readEntry(id))?.record
  }
  for (const held of cases.values()) if (held.isUnsaved) records[held.id] = held.record
  const file = new Blob([JSON.stringify({ plantrisk_cases: 1, cases: records })], { type: "application/json" })
  const download = `plantrisk-cases-${new Date().toLocaleDateString("sv")}.json`
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download })
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000)
}

async function showStatus(place) {
  const [summaries, isLasting] = await Promise.all([readSummaries().catch(() => null), isStorageLasting()])
  const text = statusText(summaries)
  const line = place.querySelector("small") ?? place.appendChild(document.createElement("small"))
  line.style = "display: block; opacity: 0.7; font-size: 0.8rem; line-height: 1.2rem"
  const mayBeCleared = text.startsWith("Saved") && !isLasting
  const whole = mayBeCleared ? `${text}. The browser has not promised to keep your cases. ` : text
  if (line.firstChild?.textContent === whole) return // A rerun must not take the button from under the pointer.
  line.replaceChildren(whole)
  if (mayBeCleared) {
    const offer = line.appendChild(button("Download all cases", downloadAll))
    offer.style = "font: inherit; color: inherit; background: none; border: 0; padding: 0; cursor: pointer; text-decoration: underline"
  }
}
