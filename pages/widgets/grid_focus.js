// Streamlit's grid moves its selection only while it has last seen the pointer over its cells.
// With the mouse pushed aside, Tab would stay put, and the next entry overwrite the last.
if (!window.keepsGridsAwake) {
  window.keepsGridsAwake = true;
  const GRID = '[data-testid="stDataFrame"]';
  let grid = null;
  // A cell is typed in an editor that stands outside its grid.
  const isTyping = () => grid && document.activeElement?.closest(`${GRID}, #portal`);
  const wake = (event) => {
    grid = event.target.closest?.(GRID) ?? grid;
    const canvas = isTyping() && grid.querySelector("canvas");
    if (!canvas) return;
    const { left, top } = canvas.getBoundingClientRect();
    const over = { bubbles: true, clientX: left + 8, clientY: top + 50, pointerType: "mouse" };
    canvas.dispatchEvent(new PointerEvent("pointermove", over));
  };
  let isPressed = false;
  addEventListener("pointerdown", (event) => {
    grid = event.target.closest?.(GRID) ?? grid;
    isPressed = true;
  }, true);
  addEventListener("pointerup", () => { isPressed = false; }, true);
  addEventListener("focusin", (event) => isPressed || wake(event), true);
  addEventListener("keydown", wake, true);
  // The grid listens on the window, so all else still gets these moves.
  document.addEventListener("pointermove", (event) => {
    if (isTyping() && !event.buttons && !event.target.closest?.(GRID)) event.stopPropagation();
  });
}
