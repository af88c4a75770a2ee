// The expert's form; form.py is the server's side of it. All text goes in as text, never as markup.
//
// Each expert's answers are a draft in this browser's storage, with the secret that lets the reply be corrected.
// Several experts may share a browser, so the form always starts by asking who is answering, and closes the draft
// again once it is sent.
const RETRY_MS = 3000

let asked // the questions and the state of the round, as the server last sent them
let root // the element to draw in
let trigger // sends a message to the server
let drawnFor // the state of the round when the form was last drawn
let draft = null // the answers of the expert who is answering; null until they have said who they are
let draftKey = null // where that draft is stored
let unsaved = {} // the drafts that the browser refused to store, by key
let request = null // the message that awaits its response
let feedback = {} // what to tell the expert about their last action: { error }, { thanks } or { namesake }
let contradictions = null // a remark for each question that contradicts the others, once the server has checked

const newSecret = () => crypto.getRandomValues(new Uint32Array(4)).join("-")
const blankDraft = () => ({ secret: newSecret(), name: "", comment: "", answers: {}, sides: {}, step: 1 })
const content = () => JSON.stringify([draft.name, draft.comment, Object.entries(draft.answers).sort()])
const lastStep = () => asked.groups.length + 1
const answered = (group) => group.questions.filter(({ key }) => key in draft.answers).length
const folded = (name) => name.trim().replace(/\s+/g, " ").toLowerCase()

// Every draft's key starts with this. An earlier release kept its one draft under exactly this key.
const keyPrefix = () => `plantrisk:reply:1:${asked.round}`

function readDraft(key) {
  try {
    return unsaved[key] ?? JSON.parse(localStorage.getItem(key))
  } catch {
    return null
  }
}

// This round's drafts that hold any work, as [key, draft].
function storedDrafts() {
  const keys = new Set(Object.keys(unsaved))
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith(keyPrefix())) keys.add(key)
  } catch {
    // The browser blocks storage, so there are only the drafts of this visit.
  }
  const drafts = [...keys].map((key) => [key, { ...blankDraft(), ...readDraft(key) }])
  return drafts.filter(([, each]) => Object.keys(each.answers).length || each.comment || each.hasTried)
}

const keyOfName = (name) => storedDrafts().find(([key, each]) => key !== draftKey && folded(each.name) === folded(name))?.[0]

function reloadDraft() {
  draft = { ...draft, ...readDraft(draftKey) }
}

// The change is made on top of what another tab may have saved.
function save(change) {
  reloadDraft()
  change()
  try {
    localStorage.setItem(draftKey, JSON.stringify(draft))
    delete unsaved[draftKey]
  } catch {
    unsaved[draftKey] = draft
  }
  root.querySelector("[role=status]")?.replaceChildren(...statusLines())
}

function openDraft(key, name) {
  draftKey = key
  draft = blankDraft()
  save(() => (draft.name ||= name))
  go(Math.max(draft.step, 1))
}

function closeDraft(thanks) {
  draft = draftKey = request = contradictions = null
  feedback = { thanks }
}

// Asks the server to take the reply, or only to check it. The message or its response can be lost when the server
// restarts, so it is repeated until it is answered. The server keeps a reply that arrives twice only once.
function askServer(isSending) {
  const { secret, name, comment, answers } = draft
  const message = { id: newSecret(), is_sending: isSending, secret, name, comment, answers: { ...answers } }
  const mine = { message, content: content() }
  function repeat() {
    if (request !== mine) return
    if (root.isConnected) trigger("request", message)
    setTimeout(repeat, RETRY_MS)
  }
  request = mine
  feedback = {}
  repeat()
}

function takeResponse(response) {
  const { message, content: sent } = request
  request = null
  feedback = { error: response.error }
  if (!message.is_sending) {
    contradictions = response.contradictions ?? {}
  } else if (response.text) {
    save(() => (draft.made = { content: sent, text: response.text }))
  } else if (!response.error) {
    save(() => Object.assign(draft, { sent, made: null }))
    if (sent === content()) closeDraft(thanksLine())
  }
}

function make(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties)
  made.append(...children.filter(Boolean))
  return made
}
const line = (text, className = "") => text && make("p", { className }, text)
const small = (text) => text && make("small", {}, text)
// The second click of a double click would land on whatever the first one has put in the button's place.
const singleClick = (action) => (event) => event.detail > 1 || action()
const button = (label, action, className = "") => make("button", { onclick: singleClick(action), className }, label)
// Enter also confirms a word in an input method, as for Chinese. Safari marks that Enter only by its key code.
const isComposing = (event) => event.isComposing || event.keyCode === 229
const heading = (text) => make("h2", { tabIndex: -1 }, text)

function field(name, label, tag, properties) {
  const input = make(tag, { id: name, maxLength: asked.longest[name], autocomplete: "off", ...properties })
  return [make("label", { className: "field", htmlFor: name }, label), input]
}

function choice(name, label, checked, choose, className = "") {
  return make("label", { className }, make("input", { type: "radio", name, checked, onchange: choose }), label)
}
const choices = (className, ...labels) => make("div", { className: `choices ${className}` }, ...labels)

function scoreQuestion(key, item) {
  const { allowedScores, low, high, better } = asked.scale
  const option = (label, value, className) =>
    choice(key, label, draft.answers[key] === value, () => save(() => (draft.answers[key] = value)), className)
  const [atLow, atHigh] = better === "lower" ? ["best, safest", "worst"] : ["worst", "best, safest"]
  return make("fieldset", {}, make("legend", {}, item.name), small(item.guidance),
    make("div", { className: "ends" }, small(`${low} = ${atLow}`), small(`${high} = ${atHigh}`)),
    choices("scores", ...allowedScores.map((score) => option(String(score), score))),
    choices("", option("Cannot judge", null, "aside")))
}

// A comparison is asked in two steps: which side, then by how much. It is an answer only once it has both.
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
  feedback = {}
  if (!request?.message.is_sending) request = contradictions = null
  draw()
  const top = root.querySelector("h2")
  top?.focus({ preventScroll: true })
  top?.scrollIntoView()
}

function tell(news) {
  feedback = news
  draw()
}

function start() {
  const name = root.querySelector("#name").value.trim()
  if (!name) tell({ error: "Enter your name first." })
  else if (keyOfName(name)) tell({ namesake: name })
  else if (asked.full) tell({ error: asked.full, name })
  else openDraft(`${keyPrefix()}:${newSecret()}`, name)
}

// Only names are shown, and only on request. Opening someone's answers always takes typing their name.
function earlierNames(drafts) {
  const names = drafts.map(([, each]) => each.name.trim()).filter(Boolean)
  const nameless = drafts.find(([, each]) => !each.name.trim())
  function openNameless() {
    const name = root.querySelector("#name").value.trim()
    if (name && !keyOfName(name)) openDraft(nameless[0], name)
    else tell({ error: "First enter a name that is not yet used in this browser." })
  }
  return make("details", {}, make("summary", {}, "Forgotten which name you used?"),
    names.length && line(`This browser has answers under: ${names.join(", ")}.`),
    nameless && make("nav", {}, button("The answers with no name are mine", openNameless)))
}

function welcome() {
  const total = asked.groups.reduce((sum, group) => sum + group.questions.length, 0)
  const counted = (amount, noun) => `${amount} ${noun}${amount === 1 ? "" : "s"}`
  const drafts = storedDrafts()
  const onkeydown = (event) => void (event.key === "Enter" && !isComposing(event) && start())
  return [
    feedback.thanks && make("div", { role: "status" }, line(feedback.thanks, "note good")),
    heading("Who is answering?"),
    line(`You are asked for your own judgement: ${counted(total, "question")} in ${counted(asked.groups.length, "group")}. The organiser sees your name and answers. The other experts are not shown them.`),
    drafts.length && line("If you have answered in this browser before, enter the same name to go on or to correct your reply. Anyone else starts a reply of their own."),
    ...field("name", "Your name", "input", { type: "text", value: feedback.name ?? "", onkeydown }),
    line(feedback.error, "note warning"),
    make("nav", {}, button("Start", start, "primary")),
    drafts.length && earlierNames(drafts),
  ]
}

function namesakeQuestion(name) {
  const anotherPerson = { name, error: "Add something that tells you apart, such as your surname or department." }
  const resume = () => (keyOfName(name) ? openDraft(keyOfName(name), name) : tell({ name }))
  return [
    heading("Are these your answers?"),
    line(`This browser already has answers under the name “${name}”.`),
    make("nav", {}, button("No, I am someone else", () => tell(anotherPerson)), button("Yes, open my answers", resume, "primary")),
  ]
}

function whoIsAnswering() {
  const handOver = () => (closeDraft(), draw())
  return make("div", { className: "who" }, small(`Answering as ${draft.name}`), button("Change expert", handOver))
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
    make("nav", {}, step > 1 && button("Back", () => go(step - 1)),
      !isLast && draft.hasReviewed && button("Review", () => go(lastStep())),
      button(isLast ? "Review" : "Next", () => go(step + 1), "primary")),
  ]
}

function contradictionsPart() {
  const isCompared = ({ key, places }) => places.length > 1 && draft.answers[key]
  if (!asked.groups.some((group) => group.questions.some(isCompared))) return []
  if (!contradictions && !request) askServer(false)
  if (!contradictions) return [line("Checking your comparisons…", "note")]
  const listed = []
  for (const group of asked.groups) {
    for (const [key, remark] of Object.entries(contradictions)) {
      const found = group.questions.find((each) => each.key === key)
      if (found) listed.push(question(group, found, remark))
    }
  }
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

// A draft is found by its name, so it must have one that no other draft has.
function nameFault(name) {
  if (!name.trim()) return "Enter your name, so that the organiser knows whose reply this is."
  return keyOfName(name) && `This browser has other answers under the name “${name.trim()}”. Use another name.`
}

function send() {
  const typed = root.querySelector("#name").value
  if (typed !== draft.name && nameFault(typed)) return tell({ error: nameFault(typed) })
  const earlier = draft.sent || draft.made?.content
  const [earlierName] = earlier ? JSON.parse(earlier) : [draft.name]
  const warning = `This replaces the reply of ${earlierName}. If you are someone else, cancel and press “Change expert”.`
  if (folded(earlierName) !== folded(draft.name) && !confirm(warning)) return
  save(() => (draft.hasTried = true))
  askServer(true)
  draw()
}

function review() {
  const isSending = !!request?.message.is_sending
  const row = (group, at) => {
    const left = group.questions.length - answered(group)
    const label = [make("span", {}, group.subject.name), small(left ? `${left} not answered` : "Complete")]
    return make("button", { className: "row", onclick: singleClick(() => go(at + 1)) }, ...label)
  }
  const rename = ({ target }) => nameFault(target.value) || save(() => (draft.name = target.value))
  const saveComment = ({ target }) => save(() => (draft.comment = target.value))
  const label = !asked.isStored ? "Make my reply" : draft.sent ? "Send my correction" : "Send my reply"
  return [
    heading("Review and send"),
    ...asked.groups.map(row),
    asked.groups.some((group) => answered(group) < group.questions.length) && small("What is not answered counts as “Cannot judge”."),
    make("section", {}, ...contradictionsPart()),
    ...field("name", "Your name", "input", { type: "text", value: draft.name, oninput: rename }),
    ...field("comment", "A comment for the organiser (optional)", "textarea", { rows: 3, value: draft.comment, oninput: saveComment }),
    line(feedback.error, "note warning"),
    make("nav", {}, Object.assign(button(isSending ? "Sending…" : label, send, "primary send"), { disabled: isSending })),
  ]
}

const thanksLine = () => `Thank you, ${draft.name.trim()}. Your reply has been received. You can correct it from this browser until the round is closed.`

// Says whether the organiser has the answers as they now stand.
function statusLines() {
  const isBlocked = draftKey in unsaved
  const isSent = draft.sent === content()
  const isMade = draft.made?.content === content() // The reply was made as text, for the expert to pass on.
  const lines = []
  if (isBlocked) lines.push(line("This browser blocks storage, so a reload would lose your answers, and you could not correct them later.", "note warning"))
  if (isSent) {
    lines.push(line(thanksLine(), "note good"))
  } else if (isMade && draft.step === lastStep()) {
    lines.push(line("One more step: the organiser does not have this yet. Copy or download your reply, and send it to them.", "note warning"), ...replyToPass(draft.made))
    lines.push(make("nav", {}, button("Hide my answers", () => (closeDraft(), draw()))))
  } else if (draft.sent || (draft.made && !isMade)) {
    lines.push(line("Your changes have not been sent. The organiser has only what you sent before.", "note warning"))
  } else if (!isBlocked) {
    lines.push(small("Not sent yet. Your answers are saved in this browser as you go."))
  }
  return lines
}

function screen() {
  const refusal = asked.closed || (draft && !draft.hasTried && asked.full)
  if (!draft && refusal) return [line(refusal, "note warning")]
  if (!draft) return feedback.namesake ? namesakeQuestion(feedback.namesake) : welcome()
  let body = [line(refusal, "note warning")]
  if (!refusal) body = draft.step >= lastStep() ? review() : groupStep(Math.max(draft.step, 1))
  return [whoIsAnswering(), ...body, make("div", { role: "status" }, ...statusLines())]
}

function draw() {
  const parts = screen()
  const focused = root.querySelector("main :is(#name, #comment):focus")
  root.querySelector("main")?.remove()
  root.append(make("main", {}, ...parts))
  if (focused) root.querySelector(`#${focused.id}`)?.focus({ preventScroll: true })
}

// Another tab has changed the draft that is open here.
window.addEventListener("storage", ({ key }) => {
  if (!draft || key !== draftKey) return
  reloadDraft()
  draw()
})

// Streamlit calls this after every run of the page.
export default function ({ data, parentElement, setTriggerValue }) {
  if (asked?.round !== data.round) {
    closeDraft()
    unsaved = {}
  }
  asked = data
  root = parentElement
  trigger = setTriggerValue
  const isResponse = request && data.response?.id === request.message.id
  const wasSending = isResponse && request.message.is_sending
  if (isResponse) takeResponse(data.response)
  const state = JSON.stringify([data.round, data.closed, data.full])
  // The form is redrawn only where it must be, or a choice could vanish just as it is being tapped.
  if (wasSending || state !== drawnFor || !root.querySelector("main")) draw()
  else if (isResponse) root.querySelector("section")?.replaceChildren(...contradictionsPart())
  if (wasSending) root.querySelector("[role=status]")?.scrollIntoView({ block: "center" })
  drawnFor = state
}
