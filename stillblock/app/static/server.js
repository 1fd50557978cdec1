// Talks to the server: one action at a time, in order, and a standing wait for news.
import { morph } from "./morph.js";

const token = encodeURIComponent(new URLSearchParams(location.search).get("token"));
export const address = (path) => `${path}?token=${token}`;
export const uniqueId = () => Math.random().toString(36).slice(2);
export const shown = { news: -1, revision: "", name: "", have: {} };
// For each control, how many of its changes the server has not yet answered.
export const unanswered = new Map();

const tab = uniqueId();
// A browser lets a request outlive its page only if it is small.
const LARGEST_KEEPALIVE = 60000;
let queue = Promise.resolve();
let queuedActions = 0;
let stopped = false;

async function ask(action, given) {
  const { news: seen, revision, have } = shown;
  const body = JSON.stringify({ action, given, tab, revision, seen, have });
  const keepalive = Boolean(action) && new Blob([body]).size < LARGEST_KEEPALIVE;
  const response = await fetch(address("/workspace"), { method: "POST", body, keepalive });
  if (response.status === 403) throw new Error("The server is another run's.");
  return response.ok ? response.json() : { news: -1, refused: await response.text() };
}

// `typing` is whether the view answers this page's own typing, which it must not disturb.
function show(view, typing) {
  if (view.news <= shown.news) return;
  const focused = typing || view.revision === shown.revision ? document.activeElement : null;
  const busy = (control) => unanswered.get(control) > 0 || (control === focused && control.matches("textarea, input:not([type])"));
  for (const [name, html] of Object.entries(view.regions)) {
    morph(document.getElementById(name), html, busy);
    shown.have[name] = view.have[name];
  }
  Object.assign(shown, { revision: view.revision, name: view.name });
  // Another answer may have changed a region since this one was asked for. If so, ask again.
  if (Object.keys(view.have).every((name) => view.have[name] === shown.have[name])) shown.news = view.news;
  document.dispatchEvent(new CustomEvent("shown", { detail: view.regions }));
}

function stop() {
  stopped = true;
  document.getElementById("stopped").hidden = false;
  for (const dialog of document.querySelectorAll("dialog[open]")) dialog.close();
  for (const part of document.querySelectorAll("main, #bar")) part.inert = true;
}

export function refuse(cause) {
  const place = document.querySelector("dialog[open] > .fault") ?? document.querySelector("#refused p");
  place.textContent = cause;
  document.getElementById("refused").hidden = !document.querySelector("#refused p").textContent;
}

export function countUnanswered(control, by) {
  unanswered.set(control, (unanswered.get(control) ?? 0) + by);
  if (!unanswered.get(control)) unanswered.delete(control);
  document.body.classList.toggle("unsettled", [...unanswered.keys()].some((changed) => changed?.closest("#forms")));
}

// Gives whether it was done. `given` may be a function, which is called when its turn comes.
export function act(action, given = {}, control = null) {
  queuedActions += 1;
  countUnanswered(control, 1);
  document.body.ariaBusy = "true";
  const done = queue.then(async () => {
    const view = await ask(action, typeof given === "function" ? given() : given).catch(stop);
    countUnanswered(control, -1);
    queuedActions -= 1;
    if (view) {
      show(view, control && !view.refused);
      refuse(view.refused);
    }
    document.body.ariaBusy = String(queuedActions > 0);
    return Boolean(view) && !view.refused;
  });
  queue = done.catch(reportError);
  return done;
}

// As the page closes there is no time to wait for a turn.
export const actAtOnce = (action, given) => ask(action, given).catch(() => {});

export async function listen() {
  let failures = 0;
  while (!stopped) {
    await queue;
    const view = await ask("", {}).catch(() => null);
    failures = view?.regions ? 0 : failures + 1;
    if (failures > 2) stop();
    else if (failures) await new Promise((wake) => setTimeout(wake, 500));
    // An action's own answer is newer, and knows what is being typed.
    else if (!queuedActions) show(view, false);
  }
}
