// A double click on a button counts once. Its second click could land on whatever has taken the button's place, such
// as the next scenario's Delete. Undo and Redo are meant to be clicked in quick succession.
listen("click", (event) => {
  const button = event.composedPath().find((each) => each.matches?.("button"))
  if (!button || event.detail < 2) return
  const isOurs = button.closest("[data-testid=stButton], [data-testid=stFormSubmitButton], section[data-drawn]")
  if (isOurs && !button.closest(".st-key-undo, .st-key-redo")) {
    event.preventDefault()
    event.stopPropagation()
  }
})
