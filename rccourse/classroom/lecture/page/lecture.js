// Steps through the screens. Each has up to three steps: question, sliders, answer.
const STAGE = { width: 1280, height: 720 };
const TYPE = { largest: 34, besidePicture: 25, smallest: 12, smallestLine: 16 };
const NAMES = { question: "Predict", sliders: "Try it", answer: "What happens" };

const deck = await appeared();
const screens = [...deck.children];
const steps = screens.flatMap((screen) =>
  Object.keys(NAMES)
    .filter((step) => step === "sliders" || screen.querySelector(`.rc-${step}`))
    .map((step) => ({ screen, step })),
);
const bar = document.createElement("nav");
bar.innerHTML = `<span aria-live="polite"></span>
  <button title="Page Up">‹ Back</button><button title="Space or Page Down"></button>`;
const [place, back, next] = bar.children;
deck.append(bar);
let at = 0;

async function appeared() {
  // Widgets arrive one by one, each in the place of an empty stand-in.
  for (;;) {
    const found = document.querySelector(".rc-deck");
    const waiting = found?.querySelector(".lm-Widget:not(.jupyter-widgets)");
    if (found?.querySelector(".rc-screen") && !waiting) return found;
    await new Promise((resolve) => setTimeout(resolve, 100));
  }
}

function go(index) {
  at = Math.max(0, Math.min(index, steps.length - 1));
  const { screen, step } = steps[at];
  screens.forEach((each) => delete each.dataset.step);
  screen.dataset.step = step;
  place.textContent = `${screens.indexOf(screen) + 1} / ${screens.length}`;
  const coming = steps[at + 1];
  next.textContent = `${coming?.screen === screen ? NAMES[coming.step] : "Next"} ›`;
  back.disabled = at === 0;
  next.disabled = !coming;
  history.replaceState(null, "", `#${at + 1}`);
  fitWords();
  fitLines();
}

// A worksheet's lines, in the largest type that shows them all. Too many for that will scroll.
function fitLines() {
  const { screen } = steps[at];
  const lines = screen.querySelector(".rc-lines");
  for (let size = TYPE.besidePicture + 3; lines && size >= TYPE.smallestLine; size--) {
    screen.style.setProperty("--line-type", `${size}px`);
    if (lines.scrollHeight <= lines.clientHeight) break;
  }
}

// The largest type that fits. Where that would be too small to read, the picture gives way.
function fitWords() {
  const { screen, step } = steps[at];
  const words = screen.querySelector(`.rc-${step}`);
  const fits = (smallest) => {
    for (let size = TYPE.largest; size >= smallest; size--) {
      words.style.fontSize = `${size}px`;
      if (words.scrollHeight <= words.clientHeight && words.scrollWidth <= words.clientWidth) return true;
    }
    return false;
  };
  // A trend would give the answer away.
  const spoils = step === "question" && screen.querySelector(".rc-trend, .ghost");
  screen.classList.remove("rc-words-only");
  if (words && (spoils || !fits(TYPE.besidePicture))) {
    screen.classList.add("rc-words-only");
    fits(TYPE.smallest);
  }
  if (words) screen.style.setProperty("--words-end", `${words.offsetTop + words.offsetHeight}px`);
}

function fitStage() {
  const scale = Math.min(innerWidth / STAGE.width, innerHeight / STAGE.height);
  deck.style.transform = `translate(-50%, -50%) scale(${scale})`;
}

function onKey(event) {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const typing = event.target.closest("input, select");
  const sliding = event.target.closest(".noUi-handle");
  const moves = { PageDown: 1, PageUp: -1 }; // what a presenter's clicker sends
  if (!typing && !event.target.closest("button")) moves[" "] = event.shiftKey ? -1 : 1;
  if (!typing && !sliding) Object.assign(moves, { ArrowRight: 1, ArrowLeft: -1, Home: -Infinity, End: Infinity });
  if (event.key in moves) {
    go(at + moves[event.key]);
  } else if (event.key.toLowerCase() === "f" && !typing) {
    document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();
  } else {
    return;
  }
  event.preventDefault();
  event.stopPropagation();
}

back.onclick = () => go(at - 1);
next.onclick = () => go(at + 1);
addEventListener("keydown", onKey, true);
addEventListener("resize", fitStage);
// Math and its fonts come late, and change the length of the words.
document.fonts.addEventListener("loadingdone", fitWords);
for (const words of deck.querySelectorAll(".rc-words")) {
  new MutationObserver(fitWords).observe(words, { childList: true, subtree: true });
}
// Lines that appear or grow are fitted again. Otherwise their type holds still under a slider.
new MutationObserver(() => {
  const lines = steps[at].screen.querySelector(".rc-lines");
  if (lines && lines.scrollHeight > lines.clientHeight) fitLines();
}).observe(deck, { childList: true, subtree: true });
fitStage();
go((parseInt(location.hash.slice(1)) || 1) - 1);
