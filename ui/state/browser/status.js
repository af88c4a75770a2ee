// The line under the title. The browser writes it, since only the browser knows that a case is saved.
const when = (time) => new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" })

function standing(summaries) {
  const { method, shown, cases: expected } = tab.server
  const held = cases.get(shown)
  const summary = summaries?.get(held?.id)
  if (tab.recalled) return "Opening your case…"
  if (!method) return ""
  if (held?.failure) return "Not saved in this browser."
  if (!summaries) return "This browser blocks storage, so edits will not be saved in it."
  if (!shown) {
    const hasOthers = [...summaries.values()].some((each) => each?.method === method)
    return `Edits are saved in this browser.${hasOthers ? " Your earlier cases are under Open." : ""}`
  }
  if (!held || held.isUnsaved || expected.some((each) => each.handle === shown && isLate(each))) return "Saving…"
  if (!summary) return "Deleted from this browser. An edit saves it again."
  if (summary.stamp !== held.stamp) return "Changed in another tab. An edit here is saved as a separate copy."
  if (held.isCopy) return `Saved in this browser as a separate copy, because another tab changed the case · ${when(summary.time)}`
  return `Saved in this browser · ${when(summary.time)}`
}

async function showStatus(place) {
  const text = standing(await readSummaries().catch(() => null))
  const line = place.querySelector("small") ?? place.appendChild(document.createElement("small"))
  line.style = "display: block; opacity: 0.7; font-size: 0.8rem; line-height: 1.2rem"
  line.textContent = text
}
