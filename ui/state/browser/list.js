// "Your cases": open, duplicate, delete and bring back. Titles go in as text, never as markup.
const LIST_STYLE = `
  h2 { font-size: 1.35rem; font-weight: 600; margin: 0 0 0.25rem }
  small { display: block; opacity: 0.7; font-size: 0.8rem }
  ul { list-style: none; margin: 0.25rem 0; padding: 0; max-height: 24rem; overflow-y: auto }
  li, footer { display: flex; flex-wrap: wrap; align-items: center; gap: 0 0.5rem; padding: 0.3rem 0 }
  li { border-bottom: 1px solid var(--st-border-color) }
  li > div, footer > small { flex: 1 1 11rem; overflow-wrap: anywhere }
  button { font: inherit; color: inherit; background: none; border: 0; padding: 0.2rem; cursor: pointer; text-align: left }
  button:hover { color: var(--st-primary-color); text-decoration: underline }
  summary { font-size: 0.875rem; cursor: pointer; padding: 0.3rem 0 }
  p { font-size: 0.875rem; line-height: 1.3; margin: 0.1rem 0 }
  b { font-weight: 600 }
  span, footer > button { font-size: 0.875rem }
  div > button { color: var(--st-primary-color); font-weight: 600; padding: 0 }
`

function element(tag, ...children) {
  const made = document.createElement(tag)
  made.append(...children)
  return made
}

const button = (label, onclick) => Object.assign(element("button", label), { onclick })

const idsOnPages = () => Object.values(tab.places).map((place) => place?.id)
const titleOf = (summary) => (typeof summary?.title === "string" ? summary.title || "Untitled case" : "Unknown case")
const quoted = (summaries) => new Intl.ListFormat("en").format(summaries.map((each) => `“${titleOf(each)}”`))

function showList(place, { isInMenu, methods }, open) {
  const box = place.querySelector("section") ?? place.appendChild(element("section"))
  box.ariaLabel = "Your cases"
  box.style.minWidth = isInMenu ? "min(26rem, 75vw)" : ""
  let trouble = ""

  const act = (work) => () =>
    inTurn(async () => {
      trouble = await work().then(() => "", () => "That failed: the storage of this browser is full or blocked.")
      catchUp()
    })

  function askingButton(label, question, work) {
    const first = button(label, () => {
      const keep = button("Keep", () => asking.replaceWith(first))
      const asking = element("span", element("b", question), " ", button("Yes, delete", act(work)), " ", keep)
      first.replaceWith(asking)
      keep.focus()
    })
    return first
  }

  const eraseButton = (id) => askingButton("Delete", "Delete for good?", () => eraseEntries([id]))

  function caseRow([id, summary], current) {
    const title = titleOf(summary)
    if (!isReadable(summary) || !methods[summary.method]) {
      const isNewer = summary?.version > VERSION || isReadable(summary)
      const fault = isNewer ? "Saved by a newer plantrisk. Upgrade it to open the case." : "Damaged. It cannot be opened."
      return element("li", element("div", title, element("small", fault)), element("span", eraseButton(id)))
    }
    const sources = current.filter(([other]) => summary.uses?.includes?.(other)).map(([, each]) => each)
    const users = current.map(([, each]) => each).filter((each) => each?.uses?.includes?.(id))
    const remarks = [summary.isCopy && "copy from a second tab", idsOnPages().includes(id) && "open in this tab"]
    const lines = [
      [methods[summary.method], when(summary.time), ...remarks.filter(Boolean)].join(" · "),
      sources.length && `Uses ${quoted(sources)}`,
      users.length && `Used by ${quoted(users)}`,
    ]
    const choose = button(title, () => open({ id, method: summary.method }))
    const [verdict, standing] = verdictLines(id, new Map(current))
    const said = isInMenu ? [] : [element("p", verdict), element("small", standing)]
    const name = element("div", choose, ...said, ...lines.filter(Boolean).map((line) => element("small", line)))
    const question = users.length ? `It is used by ${quoted(users)}, which will keep a copy. Delete it?` : "Delete it?"
    const duplicate = button("Duplicate", act(() => duplicateEntry(id, `${title} (copy)`)))
    return element("li", name, element("span", duplicate, " ", askingButton("Delete", question, () => deleteCase(id))))
  }

  function versionRow([id, summary]) {
    const facts = [summary.earlier.reason, methods[summary.method], when(summary.time)].join(" · ")
    const actions = element("span", button("Bring back", act(() => bringBack(id))), " ", eraseButton(id))
    return element("li", element("div", titleOf(summary), element("small", facts)), actions)
  }

  function versionsFold(versions) {
    const heading = element("summary", `Earlier versions and deleted cases (${versions.length})`)
    const fold = element("details", heading, element("ul", ...versions.map(versionRow)))
    fold.open = !!box.querySelector("details")?.open
    return fold
  }

  return async () => {
    const summaries = [...(await readSummaries().catch(() => []))].sort(([, a], [, b]) => (b?.time ?? 0) - (a?.time ?? 0))
    const drawn = JSON.stringify([summaries, summaries.map(([id]) => revisionOf(id)), idsOnPages(), trouble])
    if (box.dataset.drawn === drawn) return // A rerun must not take a button from under the pointer.
    box.dataset.drawn = drawn
    const parts = [element("style", LIST_STYLE), element(isInMenu ? "small" : "h2", "Your cases")]
    if (!summaries.length) {
      const none = "None yet. Each case that you edit is saved in this browser, and listed here."
      return box.replaceChildren(...(isInMenu ? [] : [...parts, none]))
    }
    const current = summaries.filter(([, each]) => !each?.earlier)
    const versions = summaries.filter(([, each]) => each?.earlier)
    parts.push(element("ul", ...current.map((each) => caseRow(each, current))))
    if (versions.length) parts.push(versionsFold(versions))
    const ids = summaries.map(([id]) => id)
    const all = askingButton("Delete all", "Delete all for good, with their earlier versions?", () => eraseEntries(ids))
    const note = element("small", trouble || "Saved in this browser only.")
    box.replaceChildren(...parts, element("footer", note, button("Download all cases", downloadAll), all))
  }
}
