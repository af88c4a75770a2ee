const KEY = "plantrisk:cases"

export default function ({ data, setTriggerValue }) {
  window.onbeforeunload = data.unsaved ? (event) => event.preventDefault() : null
  try {
    const kept = JSON.parse(sessionStorage.getItem(KEY) ?? "{}")
    if (window.plantriskSession !== data.session) {
      window.plantriskSession = data.session
      const isNews = ([page, entry]) => entry && JSON.stringify(entry) !== JSON.stringify(data.cases[page])
      if (Object.entries(kept).some(isNews)) setTriggerValue("recalled", kept)
    }
    sessionStorage.setItem(KEY, JSON.stringify({ ...kept, ...data.cases }))
  } catch {
    // Storage may be blocked or full. The address bar still holds the case of this page.
  }
}
