// The files of this folder are joined into one module, which the tab loads once. Streamlit calls this for each element.
function draw(place, drawer) {
  drawers.set(place, drawer)
  drawer()
  return () => drawers.delete(place)
}

export default function ({ data: [data], parentElement, setTriggerValue }) {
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
  tab.send = (news) => setTriggerValue("news", news)
  inTurn(() => hear(data))
  return draw(parentElement, () => tab.server && showStatus(parentElement))
}
