// The last verdict of each case, for the list of Your cases. It stands in the case's summary with the stamps of the
// entries that it was worked out from, so the list can tell when an edit in any tab has made it out of date.
let latestVerdict = null

listen("plantrisk:verdict", ({ detail }) => {
  latestVerdict = detail
  inTurn(saveVerdict)
})

// It waits until the entries hold what the server calculated from.
async function saveVerdict() {
  const verdict = latestVerdict
  if (verdict?.session !== tab.server?.session || verdict?.run !== tab.server?.run) return
  const used = verdict.ids.map((id) => cases.get(id))
  if (tab.server.cases.some(isLate) || used.some((held) => !held?.stamp || held.isUnsaved || held.copyId)) return
  latestVerdict = null
  const [{ id }] = used
  const stamps = Object.fromEntries(used.map((held) => [held.id, held.stamp]))
  const last = { text: verdict.text, standing: verdict.standing, day: new Date().toLocaleDateString("sv"), stamps }
  if (used[0].verdict === JSON.stringify(last)) return
  used[0].verdict = JSON.stringify(last)
  await transact("readwrite", async (summaries) => {
    const summary = await answer(summaries.get(id))
    if (summary?.stamp === stamps[id]) summaries.put({ ...summary, verdict: last }, id)
  }).catch(() => {}) // The list then says that it has no verdict.
}

// The revision that this browser last published or saw of a case, or nothing where it is not published.
function revisionOf(id) {
  try {
    return JSON.parse(localStorage.getItem(`plantrisk:publication:1:${id}`))?.seen
  } catch {}
}

// What the list says of a case's verdict and of its publication. An outdated verdict is never shown.
function verdictLines(id, summaries) {
  const { verdict } = summaries.get(id)
  const stamps = Object.entries(verdict?.stamps ?? {})
  const isFresh = stamps.length && stamps.every(([used, stamp]) => summaries.get(used)?.stamp === stamp)
  const revision = revisionOf(id)
  const published = revision ? `Published as revision ${revision}, and may have changed since` : "Not published"
  if (!isFresh) return [verdict ? "A case that it uses has changed. Open it for the verdict." : "Open it for the verdict.", published]
  return [String(verdict.text), `Verdict of ${verdict.day} · ${(revision && verdict.standing) || published}`]
}
