// Shows what /api/updates sends. Text only ever goes in as text nodes, so a name stays a name.
"use strict";

const SILENCE_MS = 10000; // the server speaks at least every five seconds
const HEATS_SHOWN = 6;

let update = null;
const fetched = {}; // by kind: the latest answer, and the state that it was asked for in

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children.filter((child) => child !== null && child !== undefined));
  return made;
}

const title = (text) => element("h1", {}, text);
const section = (heading, body) => element("section", {}, element("h2", {}, heading), body);
const remark = (text) => element("p", {}, text);

// A column is its heading, its class, and a function from a row to its cell.
function table(columns, rows) {
  const line = (tag, content) =>
    element("tr", {}, ...columns.map((column) =>
      element(tag, { className: column[1] }, content(column))));
  return element("table", {},
    element("thead", {}, line("th", (column) => column[0])),
    element("tbody", {}, ...rows.map((row) => line("td", (column) => column[2](row)))));
}

function time(ms) {
  if (ms === null || ms === undefined) return "";
  const seconds = ((ms % 60000) / 1000).toFixed(3);
  return ms < 60000 ? seconds : `${Math.floor(ms / 60000)}:${seconds.padStart(6, "0")}`;
}

const lapTime = (ms, bestMs) => element("span", { className: ms === bestMs ? "best" : "" }, time(ms));

function gap(row) {
  if (row.disqualified) return "DQ";
  if (row.gap_laps > 0) return `+${row.gap_laps} L`;
  return row.gap_ms ? `+${time(row.gap_ms)}` : "";
}

// Gives undefined until the first answer, and asks again whenever `state` changes.
function latest(kind, url, state) {
  if (fetched[kind]?.url !== url) fetched[kind] = { url };
  const entry = fetched[kind];
  if (entry.state !== state) {
    entry.state = state;
    fetch(url)
      .then((answer) => (answer.ok ? answer.json() : Promise.reject(new Error(answer.statusText))))
      .then((value) => {
        if (entry.state !== state) return;
        entry.value = value;
        show();
      })
      .catch(() => { entry.state = undefined; });
  }
  return entry.value;
}

function banner(race, heading) {
  const flag = element("span", { className: "flag" }, race.flag);
  flag.dataset.flag = race.flag;
  return element("header", {}, flag, title(heading), element("span", { className: "clock" }, race.clock));
}

function raceView() {
  const race = update.race;
  if (!race.flag) return [remark("No race has begun.")];
  const bestMs = Math.min(...race.standings.map((row) => row.best_ms ?? Infinity));
  const name = (row) => element("a", { href: `#laps/${encodeURIComponent(row.id)}` }, row.driver ?? row.id);
  return [
    banner(race, race.title),
    table([
      ["", "", (row) => `${row.position ?? ""}${row.mark ? "?" : ""}`],
      ["Driver", "name", name],
      ["Laps", "", (row) => row.laps],
      ["Gap", "", gap],
      ["Last", "", (row) => time(race.last_ms[row.id])],
      ["Best", "wide", (row) => lapTime(row.best_ms, bestMs)],
    ], race.standings),
    race.provisional ? remark("Provisional: a result marked ? is in doubt.") : null,
  ];
}

function lapsView(id) {
  const row = update.race.standings.find((other) => encodeURIComponent(other.id) === id);
  if (!row) return [remark("That car is not in this race.")];
  const car = latest("laps", `/api/laps?id=${id}`, `${update.race.race} ${row.laps} ${row.total_ms}`);
  return [
    banner(update.race, `${row.position ?? "-"}. ${row.driver ?? row.id}`),
    table([
      ["Lap", "", (crossing) => crossing.lap],
      ["Time", "", (crossing) => lapTime(crossing.lap_ms, row.best_ms)],
      ["Total", "", (crossing) => time(crossing.race_ms)],
      ["", "name", (crossing) => crossing.note],
    ], [...(car?.crossings ?? [])].reverse()),
  ];
}

function eventView(parts) {
  const event = latest("event", "/api/event", update.event_version);
  if (event === undefined) return [];
  if (!event) return [remark("No event is being run.")];
  return [title(event.title), element("div", { className: "sections" }, ...parts(event))];
}

function heatsParts(event) {
  const notes = { running: " (on the track)", called: " (to the grid)", waiting: "" };
  const heats = event.heats.filter((heat) => heat.state in notes).slice(0, HEATS_SHOWN);
  if (heats.length === 0) return [remark("No heat is waiting.")];
  return heats.map((heat) => section(heat.title + notes[heat.state],
    heat.drivers.length === 0
      ? remark("Its grid is not settled yet.")
      : table([["", "", (row) => row.seat], ["Driver", "name", (row) => row.driver]], heat.drivers)));
}

function score(total) {
  if (!total) return "";
  return total.points ?? `${total.laps} L ${time(total.time_ms)}`;
}

function resultsParts(event) {
  const place = (row) => `${row.position ?? ""}${row.marked ? "?" : ""}`;
  const classes = event.classes_apart ? [...new Set(event.standings.map((row) => row.class))] : [null];
  const overall = classes.map((name) => section(
    `${name ?? "Overall"}${event.over && !event.provisional ? "" : ", provisional"}`,
    table([
      ["", "", place],
      ["Driver", "name", (row) => row.driver],
      ["Final", "", (row) => row.final],
      ["Score", "", (row) => score(row.total ?? row.qualifying_total)],
      ["Best", "wide", (row) => time(row.best_ms)],
    ], event.standings.filter((row) => !event.classes_apart || row.class === name))));
  const heats = event.heats.filter((heat) => heat.state === "done").reverse().map((heat) => section(
    heat.title,
    table([
      ["", "", place],
      ["Driver", "name", (row) => row.driver],
      ["Laps", "", (row) => row.laps],
      ["Time", "", (row) => time(row.total_ms)],
      ["Best", "wide", (row) => time(row.best_ms)],
    ], [...heat.drivers].sort((a, b) => (a.position ?? 1000) - (b.position ?? 1000)))));
  return [...overall, ...heats];
}

function shotView() {
  const shot = update.shot;
  if (!shot) return [remark("No shot has been hit today.")];
  const figure = ({ name, text, unit, modelled }) =>
    element("div", {}, element("b", {}, text || "-"), `${name}, ${unit}${modelled ? ", modelled" : ""}`);
  const words = [shot.player, shot.club && update.club_name, shot.shape, shot.estimate ? "an estimate" : null];
  return [
    title(`Shot ${shot.number}: ${words.filter(Boolean).join(", ")}`),
    element("div", { className: "figures" }, ...update.figures.map(figure)),
  ];
}

const views = new Map([
  ["race", raceView],
  ["laps", lapsView],
  ["heats", () => eventView(heatsParts)],
  ["results", () => eventView(resultsParts)],
  ["shot", shotView],
]);

function show() {
  if (!update) return;
  const isGolf = location.pathname === "/shot" || (update.shot && !update.race.flag);
  const [asked, argument] = location.hash.slice(1).split("/");
  const view = views.has(asked) ? asked : isGolf ? "shot" : "race";
  for (const link of document.querySelectorAll("nav a"))
    link.classList.toggle("here", link.hash === `#${view === "laps" ? "race" : view}`);
  document.querySelector("main").replaceChildren(...views.get(view)(argument).filter(Boolean));
}

// A browser connects again by itself, but not after a refusal, nor when the Wi-Fi just goes quiet.
function connect() {
  const lost = document.getElementById("lost");
  const source = new EventSource("/api/updates");
  const giveUp = () => {
    lost.hidden = false;
    source.close();
    connect();
  };
  let silence = setTimeout(giveUp, SILENCE_MS);
  source.onopen = () => Object.values(fetched).forEach((entry) => { entry.state = undefined; });
  source.onerror = () => { lost.hidden = false; };
  source.onmessage = (message) => {
    clearTimeout(silence);
    silence = setTimeout(giveUp, SILENCE_MS);
    lost.hidden = true;
    update = JSON.parse(message.data);
    show();
  };
}

addEventListener("hashchange", show);
connect();
