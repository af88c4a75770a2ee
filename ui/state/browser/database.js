// The browser's IndexedDB. A summary stands apart from each record, so that a list reads no tables.
const VERSION = 1
const STORES = ["summaries", "records"]

const otherTabs = new BroadcastChannel("plantrisk")
const drawers = new Map() // of the status line and the lists, by the element that each draws in
const redraw = () => drawers.forEach((draw) => draw())
otherTabs.onmessage = redraw

const newName = () => crypto.getRandomValues(new Uint32Array(4)).join("-") // randomUUID needs HTTPS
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
const readSummaries = () =>
  transact("readonly", async (summaries) => {
    const [ids, found] = await Promise.all([answer(summaries.getAllKeys()), answer(summaries.getAll())])
    return new Map(ids.map((id, at) => [id, found[at]]))
  })

// Null where it has been deleted.
const readEntry = (id) =>
  transact("readonly", async (summaries, records) => {
    const [summary, record] = await Promise.all([answer(summaries.get(id)), answer(records.get(id))])
    return summary === undefined ? null : { id, stamp: summary?.stamp, record: record ?? null }
  })

// Every write leaves a new stamp. An entry whose stamp is not ours has another tab's edits, so ours take a new id.
const writeEntry = ({ id = newName(), stamp, record }) =>
  change(async (summaries, records) => {
    const found = await answer(summaries.get(id))
    const isCopy = found !== undefined && found?.stamp !== stamp
    const written = { id: isCopy ? newName() : id, stamp: newName(), isCopy }
    const { version, method, title } = record
    const marks = { time: Date.now(), stamp: written.stamp, isCopy: isCopy || !!found?.isCopy }
    summaries.put({ version, method, title, ...marks }, written.id)
    records.put(record, written.id)
    return written
  })

const deleteEntries = (ids) =>
  change(async (...stores) => ids.forEach((id) => stores.forEach((store) => store.delete(id))))
