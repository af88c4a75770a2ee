// An edit takes a moment to reach the server. Streamlit drops it if the page changes meanwhile, so a link waits.
// `typing` also tells sync.js whether leaving the page now would lose one.
const HOLD_MS = 450

const listen = (type, listener) => window.addEventListener(type, listener, true)
const typing = { touchedAt: -Infinity, isOpen: false, isOnItsWay: false }

const touch = () => (typing.touchedAt = performance.now())
const commit = () => Object.assign(typing, { isOpen: false, isOnItsWay: typing.isOnItsWay || typing.isOpen })
const isInGrid = (event) => event.target.closest?.("[data-testid=data-grid-canvas]")

listen("input", (event) => (typing.isOpen = event.target.matches("textarea, input[type=text]:not([role=combobox])")))
listen("focusout", (event) => isInGrid(event) || commit())
listen("paste", (event) => {
  touch()
  if (isInGrid(event)) typing.isOnItsWay = true
})
listen("keydown", (event) => {
  if (!event.target.closest?.("a")) touch()
  if (event.key === "Enter" || event.key === "Tab") commit()
  if (event.key === "Escape") typing.isOpen = false
  if (!isInGrid(event) || event.ctrlKey || event.metaKey) return
  if (event.key === "Delete" || event.key === "Backspace") typing.isOnItsWay = true
  if (/^\S$/.test(event.key)) typing.isOpen = true // the key that opens a cell makes no input event
})
listen("pointerdown", () => document.activeElement?.matches("input, textarea") && touch())
listen("click", (event) => {
  const link = event.target.closest?.("a[href]:not([download])")
  if (link && event.isTrusted && !(event.ctrlKey || event.metaKey) && performance.now() - typing.touchedAt < HOLD_MS) {
    event.preventDefault()
    event.stopPropagation()
    setTimeout(() => link.click(), HOLD_MS)
  }
})
