// Makes a pasted block arrive as its rows, in two cases where the grid alone would put them all into one cell.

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

  // The grid asks the clipboard itself where the browser lets it, and reads the event only on a plain http page.
  function handOver(text) {
    const mended = withMarksQuoted(text)
    const item = { types: ["text/plain"], getType: async () => new Blob([mended]) }
    const event = new ClipboardEvent("paste", { bubbles: true, clipboardData: new DataTransfer() })
    event.clipboardData.setData("text/plain", mended)
    if (navigator.clipboard) navigator.clipboard.read = async () => [item]
    canvas.dispatchEvent(event)
    if (navigator.clipboard) delete navigator.clipboard.read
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
      if (!canvas || !(isInOpenCell || (canvas.contains(field) && text.includes('"')))) return
      event.preventDefault()
      event.stopImmediatePropagation()
      if (isInOpenCell) handOverOnceClosed(field, text)
      else handOver(text)
    },
    true,
  )
}
