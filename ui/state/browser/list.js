// "Your cases": open, duplicate and delete. Titles go in as text, never as markup.
const LIST_STYLE = `
  h2 { font-size: 1.35rem; font-weight: 600; margin: 0 0 0.25rem }
  small { display: block; opacity: 0.7; font-size: 0.8rem }
  ul { list-style: none; margin: 0.25rem 0; padding: 0; max-height: 17rem; overflow-y: auto }
  li, footer { display: flex; flex-wrap: wrap; align-items: center; gap: 0 0.5rem; padding: 0.3rem 0 }
  li { border-bottom: 1px solid var(--st-border-color) }
  li > div, footer > small { flex: 1 1 11rem; overflow-wrap: anywhere }
  button { font: inherit; color: inherit; background: none; border: 0; padding: 0.2rem; cursor: pointer; text-align: left }
  button:hover { color: var(--st-primary-color); text-decoration: underline }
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

const idsInUse = () => Object.values(tab.places).map((place) => place?.id)

function showList(place, { isInMenu, methods }, open) {
  const box = place.querySelector("section") ?? place.appendChild(element("section"))
  box.ariaLabel = "Your cases"
  box.style.minWidth = isInMenu ? "min(26rem, 75vw)" : ""
  let trouble = ""

  const act = (work) => async () => {
    trouble = await work().then(() => "", () => "That failed: the storage of this browser is full or blocked.")
    redraw()
  }

  // Deleting cannot be undone, so it asks first.
  function deleteButton(label, question, ids) {
    const first = button(label, () => {
      const keep = button("Keep", () => asking.replaceWith(first))
      const asking = element("span", element("b", question), " ", button("Yes, delete", act(() => deleteEntries(ids))), " ", keep)
      first.replaceWith(asking)
      keep.focus()
    })
    return first
  }

  function row([id, summary]) {
    const remove = deleteButton("Delete", "Delete for good?", [id])
    const isNewer = summary?.version > VERSION || (summary?.version === VERSION && !methods[summary.method])
    const title = typeof summary?.title === "string" ? summary.title || "Untitled case" : "Unknown case"
    if (isNewer || summary?.version !== VERSION) {
      const fault = isNewer ? "Saved by a newer plantrisk. Upgrade it to open the case." : "Damaged. It cannot be opened."
      return element("li", element("div", title, element("small", fault)), element("span", remove))
    }
    const choose = act(async () => open(hold((await readEntry(id)) ?? { record: null })))
    const duplicate = act(async () => writeEntry({ record: { ...(await readEntry(id)).record, title: `${title} (copy)` } }))
    const marks = [summary.isCopy && "copy from a second tab", idsInUse().includes(id) && "open in this tab"]
    const facts = [methods[summary.method], when(summary.time), ...marks.filter(Boolean)]
    const name = element("div", button(title, choose), element("small", facts.join(" · ")))
    return element("li", name, element("span", button("Duplicate", duplicate), " ", remove))
  }

  return async () => {
    const summaries = [...(await readSummaries().catch(() => []))].sort(([, a], [, b]) => (b?.time ?? 0) - (a?.time ?? 0))
    const drawn = JSON.stringify([summaries, idsInUse(), trouble])
    if (box.dataset.drawn === drawn) return // a rerun must not take a button from under the pointer
    box.dataset.drawn = drawn
    const none = [element("style", LIST_STYLE), element("h2", "Your cases"), "None yet. Each case that you edit is saved in this browser, and listed here."]
    if (!summaries.length) return box.replaceChildren(...(isInMenu ? [] : none))
    const note = element("small", trouble || "Saved in this browser only. Download a case file for a lasting copy.")
    const all = deleteButton("Delete all", "Delete all for good?", summaries.map(([id]) => id))
    const parts = [element(isInMenu ? "small" : "h2", "Your cases"), element("ul", ...summaries.map(row)), element("footer", note, all)]
    box.replaceChildren(element("style", LIST_STYLE), ...parts)
  }
}
