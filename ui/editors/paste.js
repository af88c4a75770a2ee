// Makes a pasted block arrive as its rows, where the grid alone would put them all into one cell or drop them.

// The grid takes any quotation mark for the start of a quoted cell, also the inches of 6"-P-1001. A cell is quoted only
// where the marks enclose the whole of it, so the others are quoted here in the way that the grid expects.
function withMarksQuoted(text) {
  const cells = /(?<=^|[\t\n])(?:("(?:[^"\t]|"")+")(?=[\t\r\n]|$)|[^\t\r\n]+)/g
  return text.replace(cells, (cell, quoted) => (quoted || !cell.includes('"') ? cell : `"${cell.replaceAll('"', '""')}"`))
}

function mendPastes() {
  let canvas
  function noteGrid({ target }) {
    canvas = target.closest?.("[data-testid=stDataFrame]")?.querySelector("[data-testid=data-grid-canvas]") ?? canvas
  }
  for (const type of ["pointerdown", "focusin"]) window.addEventListener(type, noteGrid, true)

  // The grid reads the clipboard itself, so it is lent one that holds the mended text.
  function handOver(text) {
    const item = { types: ["text/plain"], getType: async () => new Blob([withMarksQuoted(text)]) }
    Object.defineProperty(navigator, "clipboard", { value: { read: async () => [item] }, configurable: true })
    canvas.dispatchEvent(new ClipboardEvent("paste", { bubbles: true }))
    delete navigator.clipboard
  }

  // A click on the last row adds a row and opens its first cell, which is closed again for a block of cells.
  async function handOverOnceClosed(field, text) {
    field.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape", bubbles: true }))
    for (let waited = 0; waited < 100 && field.isConnected; waited++) {
      await new Promise((resolve) => setTimeout(resolve, 20))
    }
    if (!canvas.contains(document.activeElement)) canvas.focus({ preventScroll: true })
    handOver(text)
  }

  window.addEventListener(
    "paste",
    (event) => {
      const text = event.isTrusted ? event.clipboardData.getData("text/plain") : ""
      const field = document.activeElement
      const isInOpenCell = field.matches("textarea.gdg-input") && /\t|\n[^]*\n./.test(text.trim())
      const needsHelp = text.includes('"') || !navigator.clipboard // a plain http page has none, and the grid then fails
      if (!text || !canvas || !(isInOpenCell || (canvas.contains(field) && needsHelp))) return
      event.preventDefault()
      event.stopImmediatePropagation()
      if (isInOpenCell) handOverOnceClosed(field, text)
      else handOver(text)
    },
    true,
  )
}
