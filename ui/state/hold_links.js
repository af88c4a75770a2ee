// Streamlit drops an edit that is still on its way when the page changes, so a link waits for it.
const HOLD_MS = 450

if (!window.plantriskHoldsLinks) {
  window.plantriskHoldsLinks = true
  let lastEdit = -Infinity
  const noteEdit = () => (lastEdit = performance.now())
  const listen = (type, listener) => window.addEventListener(type, listener, true)

  listen("paste", noteEdit)
  listen("keydown", (event) => event.target.closest?.("a") || noteEdit())
  listen("pointerdown", () => document.activeElement?.matches("input, textarea") && noteEdit())
  listen("click", (event) => {
    const link = event.target.closest?.("a[href]:not([download])")
    if (link && event.isTrusted && !(event.ctrlKey || event.metaKey) && performance.now() - lastEdit < HOLD_MS) {
      event.preventDefault()
      event.stopPropagation()
      setTimeout(() => link.click(), HOLD_MS)
    }
  })
}
