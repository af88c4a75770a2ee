// Saves what the server sends, and tells it what it lacks. browser_sync.py is the other side.
const PLACES = "plantrisk:places" // in sessionStorage: which case each page of this tab shows

// By id, what this tab knows of each case that the server has open: its latest `record`, the server's `base` and
// `revision` for that record, and the `stamp` of its entry.
const cases = new Map()
const offered = new Map() // by id, the entry that was last sent to the server
const rescued = new Map() // by id, cases that could not be saved before their server restarted
const tab = {
  server: null, // what its latest run said
  send: null,
  places: readPlaces(),
  recalled: null, // the places, until a new session has taken them
  isReturn: performance.getEntriesByType("navigation")[0]?.type !== "navigate", // so the address is no new link
}

// Work on the storage is done one piece after another.
let queue = Promise.resolve()
const inTurn = (work) => (queue = queue.then(work).catch(console.error))

function readPlaces() {
  try {
    return { ...JSON.parse(sessionStorage.getItem(PLACES)) }
  } catch {
    return {}
  }
}

function notePlaces() {
  if (tab.recalled) return
  Object.assign(tab.places, tab.server.places)
  try {
    sessionStorage.setItem(PLACES, JSON.stringify(tab.places))
  } catch {
    // Then a reload restores only the address. Saved cases are still listed.
  }
}

async function hear(server) {
  const before = tab.server
  if (before?.session === server.session && before.run > server.run) return
  tab.server = server
  if (before?.session !== server.session) beginSession(before)
  if (server.hasRecalled) tab.recalled = null
  if (before?.run !== server.run || before.session !== server.session) typing.isOnItsWay = false
  notePlaces()
  await take(server.cases)
}

// `before` is the last word of a server that has since restarted, or null after a reload.
function beginSession(before) {
  const lostAnEdit = typing.isOnItsWay || before?.cases.some(isLate)
  const interrupted = (lostAnEdit && before?.method) || null
  for (const [id, held] of cases) if (held.isUnsaved) rescued.set(id, held)
  cases.clear()
  tab.isReturn ||= !!before
  const hasNews = Object.keys(tab.places).length || interrupted
  tab.recalled = hasNews ? { places: tab.places, isReturn: tab.isReturn, interrupted } : null
}

async function take(parcels) {
  parcels.forEach(receive)
  await saveAll()
  await saveVerdict()
  await report(parcels.filter((each) => !each.isComing && isLate(each)))
}

function receive({ id, base, revision, setAside, record }) {
  let held = cases.get(id)
  if (!held || held.base !== base) {
    // The case is new, or the server has taken over an entry that this tab offered.
    const entry = offered.get(id)
    held = { id, base, revision: 0, stamp: base ?? undefined, record: entry?.stamp === base ? entry.record : null }
    cases.set(id, held)
    rescued.delete(id)
  }
  if (!record || revision <= held.revision) return
  const blocks = Object.entries(record.blocks).map(([name, text]) => [name, text ?? held.record?.blocks[name]])
  if (blocks.some(([, text]) => !text)) return // An earlier parcel was lost.
  if (setAside && setAside[0] > held.revision) held.reason = setAside[1]
  Object.assign(held, { revision, record: { ...record, blocks: Object.fromEntries(blocks) }, isUnsaved: true })
}

// Whether the server has an edit of the case that has not reached this tab.
function isLate({ id, base, revision }) {
  const held = cases.get(id)
  return revision > (held?.base === base ? held.revision : 0)
}

// A case is written only after those that it follows, or its entry would name one that is not there.
async function saveAll() {
  for (const { id } of tab.server.cases) {
    const held = cases.get(id)
    if (!held?.isUnsaved) continue
    const sources = followedBy(held.record).map(([, source]) => cases.get(source))
    const unwritten = sources.find((source) => source && !source.stamp)
    if (unwritten) {
      held.failure = unwritten.failure
      continue
    }
    try {
      const written = await writeEntry(held, held.reason)
      if (!held.stamp) navigator.storage?.persist?.().then(redraw, () => {})
      Object.assign(held, written, { isUnsaved: false, failure: null, reason: null })
    } catch (error) {
      held.failure = error?.name === "QuotaExceededError" ? "full" : "blocked"
    }
  }
  redraw()
}

// Speaks only where the server's last word is out of date. `missed` are the cases whose record did not arrive.
async function report(missed = []) {
  const { server } = tab
  const summaries = await readSummaries().catch(() => null)
  const open = server.cases.map(({ id }) => id)
  const settled = server.cases.filter((each) => !isLate(each)).map(({ id }) => cases.get(id))
  const saved = summaries ? settled.filter((held) => held?.stamp && !held.isUnsaved) : []
  const failed = open.filter((id) => cases.get(id)?.failure)
  const news = {
    session: server.session,
    recalled: tab.recalled ?? undefined,
    failures: Object.fromEntries(failed.map((id) => [id, cases.get(id).failure])),
    missed: Object.fromEntries(missed.map(({ id }) => [id, Object.keys(cases.get(id)?.record?.blocks ?? {})])),
    deleted: saved.filter(({ id }) => !summaries.has(id)).map(({ id }) => id),
    listed: listing(summaries ?? new Map()),
  }
  // A tab in the background catches up once it is looked at. One with an open cell waits for that edit.
  const mayCatchUp = !document.hidden && !typing.isOpen && !typing.isOnItsWay
  const outdated = saved.filter(({ id, stamp }) => isReadable(summaries.get(id)) && summaries.get(id).stamp !== stamp)
  news.entries = await entriesFor(server.wanted, mayCatchUp ? outdated : [], summaries, open)

  const others = (stamps) => stamps.filter(([id]) => !open.includes(id)).sort()
  const listedNow = others(news.listed.map(({ id, stamp }) => [id, stamp]))
  const differs = (ours, theirs) => JSON.stringify(ours) !== JSON.stringify(theirs)
  const hasChanged = differs(news.deleted, server.deleted) || differs(listedNow, others(Object.entries(server.listed)))
  const isUrgent = news.recalled || missed.length || news.entries.length || differs(news.failures, server.failures)
  if (isUrgent || (hasChanged && mayCatchUp)) tab.send(news)
}

function listing(summaries) {
  return [...summaries]
    .filter(([, summary]) => isCurrent(summary))
    .map(([id, { method, title, time, uses, stamp }]) => ({
      id,
      method: String(method),
      title: String(title ?? ""),
      time: Number(time) || 0,
      uses: Array.isArray(uses) ? uses : [],
      stamp: String(stamp),
    }))
}

// The entries that the server asked for or has an older version of, with all the cases that those are joined to.
async function entriesFor(wanted, outdated, summaries, open) {
  const entries = new Map()

  async function add(id, details = {}) {
    if (entries.has(id)) return
    const { record, stamp } = rescued.get(id) ?? {}
    const unsaved = record && { id, record, stamp: stamp ?? null, time: Date.now(), isUnsaved: true }
    const entry = unsaved ?? (await readEntry(id).catch(() => null)) ?? { id, isMissing: true }
    entries.set(id, { ...entry, ...details })
    offered.set(id, entry)
    for (const join of Object.values(entry.record?.joins ?? {})) {
      if (join?.id && !open.includes(join.id)) await add(join.id)
    }
  }

  for (const { id, base, revision, copyId } of outdated) {
    const isFromOtherTab = summaries.get(id).writer !== THIS_TAB
    await add(id, { replaces: [base, revision], isConflict: !!copyId, isFromOtherTab })
  }
  for (const id of wanted) await add(id)
  return [...entries.values()]
}

// The storage has changed, in this tab or another.
function catchUp() {
  redraw()
  inTurn(() => tab.server && report())
}

otherTabs.onmessage = catchUp
document.addEventListener("visibilitychange", catchUp)

listen("beforeunload", (event) => {
  if (!tab.server) return
  const isUnsaved = ({ id }) => cases.get(id)?.isUnsaved && !tab.server.elsewhere.includes(id)
  const isAtRisk = typing.isOpen || typing.isOnItsWay || tab.server.cases.some((each) => isLate(each) || isUnsaved(each))
  if (isAtRisk) event.preventDefault()
})
