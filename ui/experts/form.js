// The expert's form; form.py is the other side. All text goes in as text, never as markup.
// The draft, with the secret that lets it be corrected, is in this browser's storage and never in the address.
const RETRY_MS = 3000

let asked, place, trigger, shown // the server's latest word, where to draw, how to reach it, and what was drawn for
let draft, isBlocked
let request = null // awaiting its response
let outcome = {} // of the last request
let doubts = null // by question, once checked

const newSecret = () => crypto.getRandomValues(new Uint32Array(4)).join("-")
const blank = () => ({ secret: newSecret(), name: "", comment: "", answers: {}, sides: {}, step: 0 })
const storageKey = () => `plantrisk:reply:1:${asked.round}`
const content = () => JSON.stringify([draft.name, draft.comment, Object.entries(draft.answers).sort()])
const lastStep = () => asked.groups.length + 1
const answered = (group) => group.questions.filter(({ key }) => key in draft.answers).length

function load() {
  try {
    if (!isBlocked) draft = { ...(draft ?? blank()), ...JSON.parse(localStorage.getItem(storageKey())) }
  } catch {
    draft ??= blank()
  }
}

// On top of what another tab may have saved.
function save(change) {
  load()
  change()
  try {
    localStorage.setItem(storageKey(), JSON.stringify(draft))
    isBlocked = false
  } catch {
    isBlocked = true
  }
  place.querySelector("[role=status]")?.replaceChildren(...standing())
}

// Either message can be lost to a restart, and a reply that arrives twice is kept once.
function ask(isSending) {
  const { secret, name, comment, answers } = draft
  const message = { id: newSecret(), is_sending: isSending, secret, name, comment, answers: { ...answers } }
  const mine = (request = { message, content: content() })
  const repeat = () => request === mine && (place.isConnected && trigger("request", message), setTimeout(repeat, RETRY_MS))
  outcome = {}
  repeat()
}

function hear(response) {
  const { message, content: sent } = request
  request = null
  outcome = response
  if (!message.is_sending) doubts = response.doubts ?? {}
  else if (response.text) save(() => (draft.made = { content: sent, text: response.text }))
  else if (!response.error) save(() => Object.assign(draft, { sent, made: null }))
}

function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children.filter(Boolean))
  return made
}
const line = (text, className = "") => text && make("p", { className }, text)
const small = (text) => text && make("small", {}, text)
const button = (label, onclick, className = "") => make("button", { onclick, className }, label)
const heading = (text) => make("h2", { tabIndex: -1 }, text)

function field(name, label, tag, properties) {
  const oninput = ({ target }) => save(() => (draft[name] = target.value))
  const input = make(tag, { id: name, value: draft[name], maxLength: asked.longest[name], oninput, ...properties })
  return [make("label", { className: "field", htmlFor: name }, label), input]
}

function choice(name, label, checked, choose, className = "") {
  return make("label", { className }, make("input", { type: "radio", name, checked, onchange: choose }), label)
}
const choices = (className, ...labels) => make("div", { className: `choices ${className}` }, ...labels)

function scoreQuestion(key, item) {
  const { marks, low, high, better } = asked.scale
  const option = (label, value, className) =>
    choice(key, label, draft.answers[key] === value, () => save(() => (draft.answers[key] = value)), className)
  const [atLow, atHigh] = better === "lower" ? ["best, safest", "worst"] : ["worst", "best, safest"]
  return make("fieldset", {}, make("legend", {}, item.name), small(item.guidance),
    make("div", { className: "ends" }, small(`${low} = ${atLow}`), small(`${high} = ${atHigh}`)),
    choices("marks", ...marks.map((mark) => option(String(mark), mark))),
    choices("", option("Cannot judge", null, "aside")))
}

// A side with no strength is not yet an answer.
function pairQuestion(key, items, group) {
  const [more, under] = group.areAlternatives ? ["better", ` for ${group.subject.name}`] : ["more important", ""]
  const howMuch = make("fieldset")
  const set = (side, answer) => {
    save(() => {
      draft.sides[key] = side
      if (answer === undefined) delete draft.answers[key]
      else draft.answers[key] = answer
    })
  }
  function askHowMuch() {
    const side = draft.sides[key]
    howMuch.hidden = !side
    if (!side) return
    const option = ([strength, words]) =>
      choice(`${key} by`, words[0].toUpperCase() + words.slice(1), draft.answers[key] === side * strength, () => set(side, side * strength))
    const legend = make("legend", {}, `How much ${more} is “${items[side > 0 ? 0 : 1].name}”?`)
    howMuch.replaceChildren(legend, choices("strengths", ...Object.entries(asked.strengths).map(option)))
  }
  const option = (label, side, answer, className) => {
    const checked = side ? draft.sides[key] === side : draft.answers[key] === answer
    return choice(key, label, checked, () => (set(side, answer), askHowMuch()), className)
  }
  askHowMuch()
  return make("fieldset", { ariaLabel: `${items[0].name} or ${items[1].name}` }, make("legend", {}, `Which is ${more}${under}?`),
    choices("", option(items[0].name, 1), option(items[1].name, -1), option("Equal", 0, 1, "aside"), option("Cannot judge", 0, null, "aside")),
    howMuch)
}

function question(group, { key, places }, remark) {
  const items = places.map((at) => group.items[at])
  const body = items.length > 1 ? pairQuestion(key, items, group) : scoreQuestion(key, items[0])
  return make("div", { className: "question" }, line(remark, "note warning"), body)
}

function go(step) {
  save(() => Object.assign(draft, { step, hasReviewed: draft.hasReviewed || step === lastStep() }))
  outcome = {}
  if (!request?.message.is_sending) [request, doubts] = [null, null]
  draw()
  const top = place.querySelector("h2")
  top?.focus({ preventScroll: true })
  top?.scrollIntoView()
}

function welcome() {
  const total = asked.groups.reduce((sum, group) => sum + group.questions.length, 0)
  const counted = (amount, noun) => `${amount} ${noun}${amount === 1 ? "" : "s"}`
  const start = () => (draft.name.trim() ? go(1) : ((outcome = { error: "Enter your name first." }), draw()))
  return [
    line(`You are asked for your own judgement: ${counted(total, "question")} in ${counted(asked.groups.length, "group")}. The organiser sees your name and answers. The other experts cannot read them here.`),
    ...field("name", "Your name", "input", { type: "text", autocomplete: "name", onkeydown: ({ key }) => key === "Enter" && start() }),
    line(outcome.error, "note warning"),
    make("nav", {}, button("Start", start, "primary")),
  ]
}

function groupStep(step) {
  const group = asked.groups[step - 1]
  const [scores, pairs] = [1, 2].map((size) => group.questions.filter(({ places }) => places.length === size))
  const unexplained = group.items.filter((item, at) => item.guidance && !scores.some(({ places }) => places[0] === at))
  const isLast = step === asked.groups.length
  return [
    small(`Group ${step} of ${asked.groups.length}`),
    make("progress", { max: lastStep(), value: step, ariaLabel: "Progress" }),
    heading(group.subject.name),
    small(group.subject.guidance),
    scores.length && make("h3", {}, "Score each"),
    ...scores.map((each) => question(group, each)),
    pairs.length && make("h3", {}, "Compare them, two at a time"),
    pairs.length && !group.areAlternatives && small("Judge how much each matters to the whole, not how good it is today."),
    ...(pairs.length ? unexplained : []).map((item) => make("p", {}, item.name, small(item.guidance))),
    ...pairs.map((each) => question(group, each)),
    make("nav", {}, button("Back", () => go(step - 1)),
      !isLast && draft.hasReviewed && button("Review", () => go(lastStep())),
      button(isLast ? "Review" : "Next", () => go(step + 1), "primary")),
  ]
}

function doubtsPart() {
  const isCompared = ({ key, places }) => places.length > 1 && draft.answers[key]
  if (!asked.groups.some((group) => group.questions.some(isCompared))) return []
  if (!doubts && !request) ask(false)
  if (!doubts) return [line("Checking your comparisons…", "note")]
  const listed = asked.groups.flatMap((group) =>
    Object.entries(doubts).flatMap(([key, remark]) => group.questions.filter((each) => each.key === key).map((each) => question(group, each, remark))))
  if (!listed.length) return [line("No serious contradiction was found among your comparisons.", "note")]
  return [
    make("h3", {}, "Your most contradictory judgements"),
    small("Changing one in a group is often enough. You may also send them as they are."),
    ...listed,
    make("nav", {}, button("Check again", () => go(lastStep()))),
  ]
}

function replyToPass({ text }) {
  const box = make("textarea", { readOnly: true, rows: 4, value: text, ariaLabel: "Your reply" })
  const copy = button("Copy", () => {
    box.select()
    copy.textContent = document.execCommand("copy") ? "Copied" : "Copy it by hand" // the clipboard API needs HTTPS
  })
  const link = { href: `data:text/plain,${encodeURIComponent(text)}`, download: `reply-${draft.name.trim()}.txt` }
  return [box, make("nav", {}, copy, button("Download", () => make("a", link).click()))]
}

function send() {
  save(() => (draft.hasTried = true))
  ask(true)
  draw()
}

function review() {
  const isSending = !!request?.message.is_sending
  const row = (group, at) => {
    const left = group.questions.length - answered(group)
    const label = [make("span", {}, group.subject.name), small(left ? `${left} not answered` : "Complete")]
    return make("button", { className: "row", onclick: () => go(at + 1) }, ...label)
  }
  const label = !asked.isStored ? "Make my reply" : draft.sent ? "Send my correction" : "Send my reply"
  return [
    heading("Review and send"),
    ...asked.groups.map(row),
    asked.groups.some((group) => answered(group) < group.questions.length) && small("What is not answered counts as “Cannot judge”."),
    make("section", {}, ...doubtsPart()),
    ...field("name", "Your name", "input", { type: "text" }),
    ...field("comment", "A comment for the organiser (optional)", "textarea", { rows: 3 }),
    line(outcome.error, "note warning"),
    make("nav", {}, Object.assign(button(isSending ? "Sending…" : label, send, "primary send"), { disabled: isSending })),
  ]
}

// So that a second person on one device does not overwrite the first.
function handOver() {
  const startAfresh = () => {
    if (!confirm(`The reply of ${draft.name} can then no longer be corrected or copied here. Start a new one?`)) return
    save(() => (draft = { ...blank(), sent: null, made: null, hasTried: false, hasReviewed: false }))
    go(0)
  }
  return make("nav", {}, button("Start a reply for someone else", startAfresh))
}

function standing() {
  const isLocked = refusal()
  const [isSent, isMade] = [draft.sent, draft.made?.content].map((each) => each === content())
  const isReviewing = draft.step === lastStep() && !isLocked
  const parts = [isBlocked && line("This browser blocks storage, so a reload would lose your answers, and you could not correct them later.", "note warning")]
  if (isSent) {
    const later = isLocked ? "" : " You can correct it from this browser until the round is closed."
    parts.push(line(`Thank you, ${draft.name.trim()}. Your reply has been received.${later}`, "note good"))
  } else if (isMade && isReviewing) {
    parts.push(line("One more step: the organiser does not have this yet. Copy or download your reply, and send it to them.", "note warning"), ...replyToPass(draft.made))
  } else if (draft.sent || (draft.made && !isMade)) {
    parts.push(line("Your changes have not been sent. The organiser has only what you sent before.", "note warning"))
  } else if (!isBlocked && (draft.name || !isLocked)) {
    parts.push(small("Not sent yet. Your answers are saved in this browser as you go."))
  }
  return [...parts, (isSent || isMade) && isReviewing && handOver()].filter(Boolean)
}

const refusal = () => asked.closed || (!draft.hasTried && asked.full)

function draw() {
  const { step } = draft
  const parts = refusal() ? [line(refusal(), "note warning")] : step >= lastStep() ? review() : step ? groupStep(step) : welcome()
  const focused = place.querySelector("main :is(#name, #comment):focus")
  place.querySelector("main")?.remove()
  place.append(make("main", {}, ...parts, make("div", { role: "status" }, ...standing())))
  if (focused) place.querySelector(`#${focused.id}`)?.focus({ preventScroll: true })
}

window.addEventListener("storage", ({ key }) => asked && key === storageKey() && (load(), draw()))

export default function ({ data, parentElement, setTriggerValue }) {
  if (asked?.round !== data.round) [draft, isBlocked, request, doubts] = [null, false, null, null]
  ;[asked, place, trigger] = [data, parentElement, setTriggerValue]
  if (!draft) save(() => {})
  const isResponse = request && data.response?.id === request.message.id
  const wasSending = isResponse && request.message.is_sending
  if (isResponse) hear(data.response)
  const state = JSON.stringify([data.round, data.closed, data.full])
  // A rerun must not take a choice from under the finger.
  if (wasSending || state !== shown || !place.querySelector("main")) draw()
  else if (isResponse) place.querySelector("section")?.replaceChildren(...doubtsPart())
  if (wasSending) place.querySelector("[role=status]").scrollIntoView({ block: "nearest" })
  shown = state
}
