// Earlier versions: what a case was before a Reset, a replacement or its deletion. Each is an entry of its own, whose
// summary has `earlier`, with the id of its case and the reason. Every step here is part of one transaction.
const VERSIONS_OF_A_CASE = 10
const VERSIONS_IN_ALL = 50

// Copies an entry into a new earlier version, and erases the oldest versions beyond the bounds.
async function setAside(stores, id, reason) {
  const summaries = await summariesIn(stores[0])
  const record = await answer(stores[1].get(id))
  if (!record || !isReadable(summaries.get(id))) return
  const older = [...summaries].filter(([, each]) => each?.earlier).sort(([, a], [, b]) => b.time - a.time)
  const surplus = older.filter(([, each]) => each.earlier.of === id).slice(VERSIONS_OF_A_CASE - 1)
  const rest = older.filter((each) => !surplus.includes(each))
  for (const [version] of [...surplus, ...rest.slice(VERSIONS_IN_ALL - 1)]) erase(stores, version)
  putEntry(stores, newName(), record, { earlier: { of: id, reason } })
}

// A record that holds copies of some cases that it followed. `read` gives the record of an id.
async function withCopies(record, isLeaving, read, depth = 0) {
  for (const [name, id] of followedBy(record)) {
    const source = isLeaving(id) && depth < 2 && (await read(id))
    if (!source) continue
    const copy = await withCopies(source, () => true, read, depth + 1)
    const joins = { ...record.joins, [name]: { id, isFollowed: false } }
    record = { ...record, joins, copies: { ...record.copies, [name]: copy } }
  }
  return record
}

// Each case that used the deleted one is left a copy of it.
const deleteCase = (id) =>
  change(async (...stores) => {
    const read = (source) => answer(stores[1].get(source))
    for (const [user, summary] of await summariesIn(stores[0])) {
      if (!summary?.uses?.includes?.(id)) continue
      putEntry(stores, user, await withCopies(await read(user), (source) => source === id, read), summary)
    }
    await setAside(stores, id, "Deleted")
    erase(stores, id)
  })

// The version takes its case's identity again, so whatever uses that case follows. What it displaces is set aside.
const bringBack = (version) =>
  change(async (...stores) => {
    const [summary, record] = await Promise.all(stores.map((store) => answer(store.get(version))))
    if (!summary?.earlier) return
    erase(stores, version)
    await setAside(stores, summary.earlier.of, "Before an earlier version was brought back")
    putEntry(stores, summary.earlier.of, record)
  })
