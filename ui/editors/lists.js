// Offers a list under an open cell of a grid. The cell stays a text cell: a selectbox cell would silently drop a pasted
// value that is not exactly one of its options.
const LAG_MS = 230 // of the grid's text for screen readers, which alone tells the column
const shared = (window.plantriskLists ??= { byGrid: new Map(), isListening: false })

function optionsAt(canvas) {
  const key = [...shared.byGrid.keys()].find((key) => canvas.closest(`.st-key-${CSS.escape(key)}`))
  const column = canvas.querySelector("td[aria-selected=true]")?.ariaColIndex
  const heading = canvas.querySelector(`th[aria-colindex="${column}"]`)?.textContent
  return shared.byGrid.get(key)?.find(([label]) => label === heading)?.[1]
}

function enter(field, text) {
  // React watches the field's own setter, and would not see a change that is made through it.
  Object.getOwnPropertyDescriptor(HTMLTextAreaElement.prototype, "value").set.call(field, text)
  field.dispatchEvent(new Event("input", { bubbles: true }))
  setTimeout(() => field.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true })))
}

function offer(field, options, opening) {
  const list = Object.assign(document.createElement("div"), { role: "listbox", popover: "manual" })
  const box = field.closest(".gdg-clip-region").getBoundingClientRect()
  const isAbove = innerHeight - box.bottom < Math.min(32 * options.length + 12, 300) && box.top > innerHeight / 2
  list.style.cssText = `inset: auto; margin: 0; padding: 4px; overflow: auto; max-height: 300px; max-width: 90vw;
    ${isAbove ? `bottom: ${innerHeight - box.top + 4}px` : `top: ${box.bottom + 4}px`}; min-width: ${box.width}px;
    border: 1px solid #8886; border-radius: 8px; box-shadow: 0 4px 16px #0003; cursor: pointer;
    background: var(--gdg-bg-cell); color: var(--gdg-text-dark); font: 14px var(--gdg-font-family)`
  let marked = -1

  function mark(at) {
    marked = at
    for (const [each, item] of [...list.children].entries()) {
      item.ariaSelected = each === at
      item.style.background = each === at ? "var(--gdg-accent-light)" : ""
    }
  }
  function fill() {
    const typed = field.value === opening ? "" : field.value.trim().toLowerCase()
    const matches = options.filter((option) => option.toLowerCase().includes(typed))
    list.replaceChildren()
    for (const [at, option] of (matches.length ? matches : options).entries()) {
      const item = Object.assign(document.createElement("div"), { role: "option", textContent: option })
      item.style.cssText = "padding: 6px 10px; border-radius: 4px; white-space: nowrap"
      item.onmousemove = () => mark(at)
      item.onclick = () => enter(field, option)
      list.append(item)
    }
    mark(-1)
  }
  let isByKeys = false // Enter takes what was typed, wherever the pointer rests
  field.addEventListener("input", () => ((isByKeys = false), fill()))
  field.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key]
    if (event.isComposing || !(step || (isByKeys && ["Enter", "Tab"].includes(event.key)))) return
    event.preventDefault()
    event.stopPropagation()
    if (!step) return enter(field, list.children[marked].textContent)
    isByKeys = true
    mark(Math.min(Math.max(marked + step, 0), list.children.length - 1))
    list.children[marked].scrollIntoView({ block: "nearest" })
  })
  list.onmousedown = (event) => event.preventDefault() // the field keeps the focus
  fill()
  field.closest(".gdg-clip-region").append(list)
  list.showPopover()
  list.style.left = `${Math.max(4, Math.min(box.left, innerWidth - list.offsetWidth - 4))}px`
}

function listen() {
  let canvas
  window.addEventListener("focusin", ({ target }) => {
    canvas = target.closest?.("[data-testid=data-grid-canvas]") ?? canvas
    if (!canvas || !target.matches?.("textarea.gdg-input") || target.dataset.isWatched) return
    target.dataset.isWatched = true
    setTimeout(() => {
      const options = target.isConnected && optionsAt(canvas)
      if (options?.length) offer(target, options, canvas.querySelector("td[aria-selected=true]").textContent)
    }, LAG_MS)
  })
}

export default function ({ data }) {
  if (!shared.isListening) {
    listen()
    mendPastes() // of paste.js, which is joined to this file
  }
  shared.isListening = true
  shared.byGrid.set(data.grid, data.lists)
}
