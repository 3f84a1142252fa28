"use strict";

const tip = document.getElementById("tip");
/** The details of each mark, which is a group of shapes in a picture. @type {Map<Element, string>} */
const details = new Map();
/** @type {Element | null} */
let pointed = null;

/** Shows a mark's details and picks out its job, or clears both. @param {Element | null} mark */
function point(mark) {
  if (mark === pointed) return;
  for (const name of ["pointed", "picked", "same-job"]) {
    for (const element of document.querySelectorAll(`.${name}`)) element.classList.remove(name);
  }
  pointed = mark;
  tip.textContent = details.get(mark) ?? "";
  if (!mark) return;
  mark.classList.add("pointed");
  if (mark.dataset.job) {
    const chart = mark.closest("svg");
    chart.classList.add("picked");
    for (const other of chart.querySelectorAll(`[data-job="${mark.dataset.job}"]`)) {
      other.classList.add("same-job");
    }
  }
  placeTip();
}

/** Puts the details above their mark, or below it if there is no room. */
function placeTip() {
  if (!pointed) return;
  tip.style.left = "0";
  const mark = pointed.getBoundingClientRect();
  const { width, height } = tip.getBoundingClientRect();
  const room = document.documentElement.clientWidth - width - 4;
  tip.style.left = `${Math.max(4, Math.min(room, mark.left + (mark.width - width) / 2))}px`;
  tip.style.top = `${mark.top > height + 12 ? mark.top - height - 8 : mark.bottom + 8}px`;
}

/**
 * The nearest mark in another row, upward (-1) or downward (1).
 * @param {Element[]} marks @param {Element} from @param {number} direction
 * @returns {Element}
 */
function across(marks, from, direction) {
  const centre = (mark) => {
    const box = mark.getBBox();
    return [box.x + box.width / 2, box.y + box.height / 2];
  };
  const [x, y] = centre(from);
  let nearest = from;
  let least = Infinity;
  for (const mark of marks) {
    const [otherX, otherY] = centre(mark);
    const rise = (otherY - y) * direction;
    const distance = Math.abs(otherX - x) + 20 * rise;
    if (rise > 4 && distance < least) [nearest, least] = [mark, distance];
  }
  return nearest;
}

/** Makes a picture one tab stop, in which the arrow keys visit the marks. @param {Element} picture */
function explore(picture) {
  const all = [...picture.querySelectorAll("g > title")].map((title) => {
    const mark = title.parentElement;
    details.set(mark, title.textContent);
    // The browser would show it too, late and on top of ours.
    title.remove();
    return mark;
  });
  const under = (event) => {
    const mark = event.target.closest("g");
    point(details.has(mark) ? mark : null);
  };
  picture.addEventListener("pointermove", under);
  picture.addEventListener("pointerdown", under);
  picture.addEventListener("pointerleave", (event) => event.pointerType === "touch" || point(null));
  picture.addEventListener("blur", () => picture.contains(pointed) && point(null));
  picture.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return point(null);
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const marks = all.filter((mark) => !mark.classList.contains("later"));
    const place = marks.indexOf(pointed);
    const mark = {
      ArrowRight: () => marks[Math.min(place + 1, marks.length - 1)],
      ArrowLeft: () => marks[Math.max(place - 1, 0)],
      ArrowDown: () => (place < 0 ? marks[0] : across(marks, pointed, 1)),
      ArrowUp: () => (place < 0 ? marks[0] : across(marks, pointed, -1)),
      Home: () => marks[0],
      End: () => marks.at(-1),
    }[event.key]?.();
    if (!mark) return;
    event.preventDefault();
    mark.scrollIntoView({ block: "nearest", inline: "nearest" });
    point(mark);
  });
}

/** Connects a step-through to its controls. @param {Element} stepper */
function connect(stepper) {
  const slider = stepper.querySelector("input");
  const [back, next] = stepper.querySelectorAll(".back, .next");
  const jumps = stepper.querySelectorAll("[data-jump]");
  const last = Number(slider.max);
  const show = (wanted) => {
    const step = Math.max(0, Math.min(last, wanted));
    slider.value = step;
    stepper.querySelector("output").value = `${step} of ${last} nodes`;
    back.ariaDisabled = step === 0;
    next.ariaDisabled = step === last;
    for (const jump of jumps) jump.ariaPressed = Number(jump.dataset.jump) === step;
    for (const frame of stepper.querySelectorAll("[data-frame]")) {
      frame.hidden = Number(frame.dataset.frame) !== step;
    }
    for (const mark of stepper.querySelectorAll("[data-step]")) {
      mark.classList.toggle("later", Number(mark.dataset.step) > step);
      mark.classList.toggle("now", Number(mark.dataset.step) === step);
    }
  };
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  back.addEventListener("click", () => show(slider.valueAsNumber - 1));
  next.addEventListener("click", () => show(slider.valueAsNumber + 1));
  for (const jump of jumps) jump.addEventListener("click", () => show(Number(jump.dataset.jump)));
  stepper.querySelector(".controls").addEventListener("keydown", (event) => {
    const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (move && event.target !== slider) show(slider.valueAsNumber + move);
  });
  show(0);
}

document.querySelectorAll(".picture").forEach(explore);
document.querySelectorAll(".stepper").forEach(connect);
document.addEventListener("scroll", placeTip, true);
