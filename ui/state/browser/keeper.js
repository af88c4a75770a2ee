// Saves what the server sends, and tells it what it lacks. keeping.py is the other side.
const PLACES = "plantrisk:places" // in sessionStorage: which case each page of this tab shows

// By handle: the record as this tab last had it, its `revision` on the server, and the `id` and `stamp` of its entry.
const cases = new Map()
const tab = {
  server: null, // what its latest run said
  send: null,
  places: readPlaces(),
  recalled: null, // the places, until a new session has taken them
  isReturn: performance.getEntriesByType("navigation")[0]?.type !== "navigate", // so the address is no new link
  interrupted: null, // the page whose last edit an ended session never got
}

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
  for (const [page, place] of Object.entries(tab.server.places)) {
    const held = cases.get(place.handle)
    if (!place.handle || held) tab.places[page] = { ...place, id: held?.id, isBehind: held?.isUnsaved }
  }
  try {
    sessionStorage.setItem(PLACES, JSON.stringify(tab.places))
  } catch {
    // Then a reload restores only the address. Saved cases are still listed.
  }
}

// Takes an entry for the server to open, under a new handle.
function hold(entry) {
  const handle = newName()
  cases.set(handle, { ...entry, revision: 0 })
  return { handle, record: entry.record }
}

function receive({ handle, revision, record }) {
  const held = cases.get(handle) ?? { revision: 0 }
  if (!record || revision <= held.revision) return
  const blocks = Object.entries(record.blocks).map(([name, text]) => [name, text ?? held.record?.blocks[name]])
  if (blocks.some(([, text]) => !text)) return // an earlier parcel was lost
  cases.set(handle, { ...held, revision, record: { ...record, blocks: Object.fromEntries(blocks) }, isUnsaved: true })
}

async function saveAll() {
  notePlaces()
  for (const held of [...cases.values()].filter((each) => each.isUnsaved)) {
    try {
      const { id, stamp, isCopy } = await writeEntry(held)
      if (!held.id) navigator.storage?.persist?.().catch(() => {}) // against eviction when the disk runs short
      Object.assign(held, { id, stamp, isCopy: held.isCopy || isCopy, isUnsaved: false, failure: null })
    } catch (error) {
      held.failure = error?.name === "QuotaExceededError" ? "full" : "blocked"
    }
  }
  notePlaces()
  redraw()
}

// From memory where only the server has restarted, which holds even a case that could not be saved.
async function recallPlaces() {
  const places = {}
  for (const [page, place] of Object.entries(tab.places)) {
    const { handle, id, isBehind, ...rest } = place ?? {}
    const held = cases.get(handle)
    const entry = held ?? (id && (await readEntry(id).catch(() => null)))
    cases.delete(handle)
    places[page] = { ...rest, ...(entry && hold(entry)), isBehind: !held && isBehind }
    tab.places[page] = { ...place, handle: places[page].handle }
  }
  const { isReturn, interrupted } = tab
  return Object.keys(places).length || interrupted ? { places, isReturn, interrupted } : null
}

async function hear(server) {
  const before = tab.server
  if (before?.session === server.session && before.run > server.run) return
  tab.server = server
  if (before?.session !== server.session) {
    tab.isReturn ||= !!before
    tab.interrupted = typing.isOnItsWay || (before && isAwaited(before)) ? (before?.method ?? null) : null
    tab.recalled = await recallPlaces()
  }
  if (server.hasRecalled) tab.recalled = null
  if (before?.run !== server.run || before.session !== server.session) typing.isOnItsWay = false
  await take(server.cases)
}

async function take(parcels) {
  const { server } = tab
  parcels.forEach(receive)
  await saveAll()
  const missed = parcels.filter((each) => !each.isComing && isLate(each))
  const failed = server.cases.filter(({ handle }) => cases.get(handle)?.failure)
  const failures = Object.fromEntries(failed.map(({ handle }) => [handle, cases.get(handle).failure]))
  if (tab.recalled || missed.length || JSON.stringify(failures) !== JSON.stringify(server.failures)) {
    const blocksHeld = ({ handle }) => [handle, Object.keys(cases.get(handle)?.record.blocks ?? {})]
    const recalled = tab.recalled ?? undefined
    tab.send({ session: server.session, failures, missed: Object.fromEntries(missed.map(blocksHeld)), recalled })
  }
}

const isLate = ({ handle, revision }) => revision > (cases.get(handle)?.revision ?? 0)
const isAwaited = (server) => server.cases.some(isLate)

listen("beforeunload", (event) => {
  if (!tab.server) return
  const isUnsaved = ({ handle }) => cases.get(handle)?.isUnsaved && !tab.server.elsewhere.includes(handle)
  const isAtRisk = typing.isOpen || typing.isOnItsWay || isAwaited(tab.server) || tab.server.cases.some(isUnsaved)
  if (isAtRisk) event.preventDefault()
})
