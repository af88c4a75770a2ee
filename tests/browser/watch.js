// Runs in every page before the page's own scripts, and tells the driver when an action has had all its effects.
// An edit passes from a timer (the grid holds it for 150 ms) to the socket, to a run on the server, and back to the
// screen. Each stage is watched, so the driver waits as long as the machine needs and no longer.
;(() => {
  const LONGEST_DELAY_MS = 300 // longer timers are time-outs and reminders, which no action waits for
  const LOADING_MS = 3000 // for a widget's code, since a test may hold that back on purpose
  // Field numbers in Streamlit's BackMsg.proto and ForwardMsg.proto.
  const [RERUN_SCRIPT, FILE_URLS_REQUEST] = [11, 16]
  const [NEW_SESSION, SCRIPT_FINISHED, FILE_URLS_RESPONSE] = [4, 6, 19]

  const { setTimeout, clearTimeout, requestAnimationFrame, requestIdleCallback } = window
  const work = new Map() // what the browser has begun and not finished, with a description of each
  const awaited = new Set() // the kinds of message that the server still owes

  window.setTimeout = (callback, delay, ...rest) => {
    if (typeof callback !== "function" || delay > LONGEST_DELAY_MS) return setTimeout(callback, delay, ...rest)
    const timer = setTimeout(() => {
      work.delete(timer)
      callback(...rest)
    }, delay)
    work.set(timer, `a timer of ${delay} ms`)
    return timer
  }
  window.clearTimeout = window.clearInterval = (timer) => {
    work.delete(timer)
    clearTimeout(timer)
  }

  // `ending` gets the call's result and its receiver, and gives a promise of the end of the work.
  function watch(owner, name, ending = (promise) => promise) {
    const original = owner?.[name]
    if (!original) return
    owner[name] = function (...parameters) {
      const result = original.apply(this, parameters)
      const call = Symbol()
      const end = () => work.delete(call)
      work.set(call, `a call of ${name}`)
      ending(result, this).then(end, end)
      return result
    }
  }
  const firstOf = (target, ...events) => new Promise((end) => events.forEach((each) => target.addEventListener(each, end)))

  watch(window, "fetch")
  watch(window.Clipboard?.prototype, "read")
  watch(window.ClipboardItem?.prototype, "getType")
  watch(Blob.prototype, "text")
  watch(XMLHttpRequest.prototype, "send", (_, request) => firstOf(request, "loadend"))
  watch(IDBFactory.prototype, "open", (request) => firstOf(request, "success", "error", "blocked"))
  watch(IDBDatabase.prototype, "transaction", (transaction) => firstOf(transaction, "complete", "abort"))

  // The numbers of a protocol buffer's outermost fields. Streamlit's are all integers, or else state their length.
  function fieldsOf(message) {
    const bytes = ArrayBuffer.isView(message) ? message : new Uint8Array(message)
    const fields = []
    let at = 0
    function readInteger() {
      let integer = 0
      for (let scale = 1; ; scale *= 128) {
        const byte = bytes[at++]
        integer += (byte & 127) * scale
        if (!(byte & 128)) return integer
      }
    }
    while (at < bytes.length) {
      const tag = readInteger()
      const valueOrLength = readInteger()
      if (tag & 2) at += valueOrLength
      fields.push(tag >> 3)
    }
    return fields
  }

  function receive({ data }) {
    for (const field of fieldsOf(data)) {
      awaited.delete(field)
      if (field === NEW_SESSION) awaited.add(SCRIPT_FINISHED) // despite its name, it opens every run
    }
  }
  const forget = () => awaited.clear()
  const send = WebSocket.prototype.send
  WebSocket.prototype.send = function (message) {
    this.addEventListener("message", receive)
    this.addEventListener("close", forget)
    const fields = fieldsOf(message)
    if (fields.includes(RERUN_SCRIPT)) awaited.add(NEW_SESSION)
    if (fields.includes(FILE_URLS_REQUEST)) awaited.add(FILE_URLS_RESPONSE)
    send.call(this, message)
  }

  const browserBusyWith = () => work.values().next().value

  function busyWith() {
    if (awaited.size) return `the server's message ${[...awaited]}`
    if (!document.querySelector("[data-test-script-state=notRunning]")) return "a run"
    const sync = document.querySelector(".st-key-browser-sync")
    const status = sync?.querySelector("[data-testid$=Isolated]")?.shadowRoot?.querySelector("small")
    if (sync && (!status || status.textContent.startsWith("Opening"))) return "the saved case"
    const captions = [...document.querySelectorAll("[data-testid=stCaptionContainer]")]
    if (captions.some((each) => each.textContent === "Trying variations…")) return "the what-if"
    return browserBusyWith()
  }

  // React and the grid pass work on through frames and queued tasks, which have run once the browser is idle.
  async function drawn() {
    await new Promise((resolve) => requestAnimationFrame(resolve))
    await new Promise((resolve) => requestIdleCallback(resolve, { timeout: 500 }))
    return true
  }

  async function quiet(isBusy) {
    for (let quietFrames = 0; quietFrames < 2; quietFrames++) {
      while (isBusy()) {
        quietFrames = 0
        await new Promise((resolve) => setTimeout(resolve, 25))
      }
      await drawn()
      if (isBusy()) quietFrames = -1
    }
    return true
  }

  function settled() {
    let busyAt = performance.now()
    return quiet(() => {
      if (busyWith()) return (busyAt = performance.now())
      return document.querySelector("[data-testid=stSkeleton]") && performance.now() - busyAt < LOADING_MS
    })
  }

  window.watched = { busyWith, drawn, settled, browserDone: () => quiet(browserBusyWith) }
})()
