// The browser's IndexedDB. A summary stands apart from each record, so that a list reads no tables.
const VERSION = 2
const STORES = ["summaries", "records"]

const otherTabs = new BroadcastChannel("plantrisk")
const drawers = new Map() // of the status line and the lists, by the element that each draws in
const redraw = () => drawers.forEach((draw) => draw())

const newName = () => crypto.getRandomValues(new Uint32Array(4)).join("-") // randomUUID needs HTTPS
const THIS_TAB = newName()
const answer = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result)
    request.onerror = () => reject(request.error)
  })

// A connection for each use, so that none goes stale in a sleeping laptop or holds up a newer plantrisk.
async function transact(mode, work) {
  const request = indexedDB.open("plantrisk")
  request.onupgradeneeded = () => STORES.forEach((name) => request.result.createObjectStore(name))
  const database = await answer(request)
  try {
    const transaction = database.transaction(STORES, mode, { durability: "strict" })
    const ended = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve
      transaction.onabort = () => reject(transaction.error)
    })
    const working = work(...STORES.map((name) => transaction.objectStore(name)))
    working.then(() => transaction.commit(), () => transaction.abort()).catch(() => {}) // it may have ended
    const [result] = await Promise.all([working, ended])
    return result
  } finally {
    database.close()
  }
}

async function change(work) {
  const result = await transact("readwrite", work)
  otherTabs.postMessage("changed")
  return result
}

// A Map from id to summary. A damaged one may hold anything.
async function summariesIn(store) {
  const [ids, found] = await Promise.all([answer(store.getAllKeys()), answer(store.getAll())])
  return new Map(ids.map((id, at) => [id, found[at]]))
}

const readSummaries = () => transact("readonly", summariesIn)
const isReadable = (summary) => summary?.version === 1 || summary?.version === VERSION
const isCurrent = (summary) => isReadable(summary) && !summary.earlier

// The joins of a record to the cases that it follows, as pairs of the attached name and the id.
const followedBy = (record) =>
  Object.entries(record?.joins ?? {})
    .filter(([, join]) => join?.isFollowed)
    .map(([name, join]) => [name, join.id])

// Null where it has been deleted.
const readEntry = (id) =>
  transact("readonly", async (summaries, records) => {
    const [summary, record] = await Promise.all([answer(summaries.get(id)), answer(records.get(id))])
    if (summary === undefined) return null
    return { id, stamp: summary?.stamp ?? null, time: Number(summary?.time) || 0, record: record ?? null }
  })

// Every write leaves a new stamp, by which a tab can tell that the entry is no longer the one that it read.
function putEntry([summaries, records], id, record, details = {}) {
  const { version, method, title } = record
  const stamp = newName()
  const uses = followedBy(record).map(([, source]) => source)
  summaries.put({ version, method, title, time: Date.now(), ...details, uses, stamp, writer: THIS_TAB }, id)
  records.put(record, id)
  return stamp
}

// Saves a tab's edits. Where the entry's stamp is not the one that the tab knows, it holds another tab's edits, and
// ours go into a separate copy. With a `reason`, the entry is first set aside as an earlier version.
const writeEntry = ({ id, stamp, copyId, record }, reason) =>
  change(async (...stores) => {
    const found = await answer(stores[0].get(id))
    if (found !== undefined && found?.stamp !== stamp) {
      const written = { stamp, copyId: copyId ?? newName() }
      putEntry(stores, written.copyId, record, { isCopy: true })
      return written
    }
    if (found && reason) await setAside(stores, id, `Before ${reason}`)
    return { stamp: putEntry(stores, id, record, { isCopy: !!found?.isCopy }), copyId: undefined }
  })

const duplicateEntry = (id, title) =>
  change(async (...stores) => putEntry(stores, newName(), { ...(await answer(stores[1].get(id))), title }))

const eraseEntries = (ids) => change(async (...stores) => ids.forEach((id) => erase(stores, id)))
const erase = (stores, id) => stores.forEach((store) => store.delete(id))
