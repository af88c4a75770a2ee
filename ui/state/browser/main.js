// The files of this folder are joined into one module, which the tab loads once. Streamlit calls this for each element.
function draw(place, drawer) {
  drawers.set(place, drawer)
  drawer()
  return () => drawers.delete(place)
}

let returnsToTop = 0
function scrollIfAsked(asked) {
  if (asked > returnsToTop) document.querySelector("[data-testid=stMain]")?.scrollTo(0, 0)
  returnsToTop = asked
}

export default function ({ data, parentElement, setTriggerValue }) {
  if (data.role === "list") {
    return draw(parentElement, showList(parentElement, data, (chosen) => setTriggerValue("opened", chosen)))
  }
  if (data.notes) keepNotes(data.notes, (news) => setTriggerValue("notes", { session: data.session, ...news }))
  if (data.role === "rounds") return
  if (data.role === "delivery") {
    inTurn(() => data.session === tab.server?.session && data.run === tab.server.run && take(data.cases))
    return
  }
  dropSecretFromAddress()
  scrollIfAsked(data.returnsToTop)
  tab.send = (news) => setTriggerValue("news", news)
  inTurn(() => hear(data))
  return draw(parentElement, () => tab.server && showStatus(parentElement))
}
