// Keeps live parts up to date, shows times in the reader's zone, and saves a few clicks. Every page works without it.
"use strict";

const REFRESH_MILLIS = 1500;

function prepare(root) {
  root.querySelectorAll("[data-all], [data-scripted]").forEach((box) => box.removeAttribute("hidden"));
  for (const time of root.querySelectorAll("time")) {
    time.textContent = new Date(time.dateTime).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "medium" });
  }
}

// Someone who is on a link or button inside the part stays on it.
function replace(part, fresh) {
  const controls = (root) => [...root.querySelectorAll("a, button, summary")];
  const focused = controls(part).find((control) => control === document.activeElement);
  part.replaceWith(fresh);
  if (focused) {
    controls(fresh).find((control) => control.outerHTML === focused.outerHTML)?.focus();
  }
}

// A form's id and its masked CSRF token are new in every reply, which is no change.
function content(part) {
  return part.outerHTML.replace(/name="_(csrf|form)" value="[^"]*"/g, "");
}

function isBeingFilledIn(part) {
  return [...part.querySelectorAll("input")].some((field) =>
    field.type === "checkbox" ? field.checked : field.value !== field.defaultValue || field === document.activeElement);
}

async function refresh() {
  const parts = document.querySelectorAll("[data-live]");
  if (parts.length > 0 && !document.hidden && String(getSelection()) === "") {
    try {
      const reply = await fetch(location.href);
      if (reply.redirected) {
        location.assign(reply.url);
      }
      const page = new DOMParser().parseFromString(await reply.text(), "text/html");
      prepare(page);
      for (const part of parts) {
        const fresh = page.getElementById(part.id);
        if (fresh && content(fresh) !== content(part) && !isBeingFilledIn(part)) {
          replace(part, fresh);
        }
      }
      document.getElementById("offline").hidden = reply.status < 500;
    } catch {
      document.getElementById("offline").hidden = false;
    }
  }
  setTimeout(refresh, REFRESH_MILLIS);
}

let recalculations = 0;

// Only the answer to the last change is shown, however the replies overtake each other.
async function recalculate(form) {
  const mine = ++recalculations;
  const parts = form.dataset.recalculates.split(" ").map((id) => document.getElementById(id));
  parts[0].setAttribute("aria-busy", "true");
  const body = new URLSearchParams(new FormData(form));
  body.delete("_form"); // The server need not keep this answer as a page.
  const reply = await fetch(form.action, { method: "POST", body });
  const fresh = new DOMParser().parseFromString(await reply.text(), "text/html");
  if (mine === recalculations) {
    if (fresh.getElementById(parts[0].id)) {
      const focused = document.activeElement.id;
      parts.forEach((part) => part.replaceChildren(...fresh.getElementById(part.id).childNodes));
      document.getElementById(focused)?.focus({ preventScroll: true });
      parts[0].removeAttribute("aria-busy");
    } else {
      form.submit();
    }
  }
}

document.addEventListener("change", ({ target }) => {
  if ("all" in target.dataset) {
    target.closest("table").querySelectorAll("[name=pick]").forEach((box) => (box.checked = target.checked));
  } else if ("reloads" in target.dataset) {
    target.form.submit();
  } else if (target.form?.dataset.recalculates && target.name !== "name") {
    recalculate(target.form);
  }
});

// Enter would otherwise press the form's first button, which in the grid checks the totals.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.name === "reason") {
    event.preventDefault();
    event.target.nextElementSibling.click();
  }
});

const GRID_CELL = ".grid td[data-label] > :is(input, textarea)";
let lastCell = null;

// The cells of this one's row and of each row below it, from its column on.
function blockFrom(cell) {
  const rows = [...cell.closest("table").rows].map((row) => [...row.querySelectorAll(GRID_CELL)]).filter((cells) => cells.length > 0);
  const first = rows.findIndex((cells) => cells.includes(cell));
  return rows.slice(first).map((cells) => cells.slice(rows[first].indexOf(cell)));
}

document.addEventListener("focusin", ({ target }) => {
  lastCell = target.matches(GRID_CELL) ? target : lastCell;
});

document.getElementById("fill-down")?.addEventListener("click", () => {
  if (lastCell) {
    blockFrom(lastCell).filter(([cell]) => cell.hasAttribute("aria-invalid")).forEach(([cell]) => (cell.value = lastCell.value));
  }
});

// A spreadsheet puts tabs between cells, and quotes a cell that has a line break, a tab or a quote.
document.addEventListener("paste", (event) => {
  const text = event.clipboardData.getData("text/plain").replaceAll("\r", "").replace(/\n$/, "");
  if (event.target.matches(GRID_CELL) && event.target.tagName === "INPUT" && /[\t\n]/.test(text)) {
    event.preventDefault();
    const block = blockFrom(event.target);
    let [row, column] = [0, 0];
    for (const [, quoted, plain, end] of `${text}\n`.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))([\t\n])/g)) {
      const cell = block[row]?.[column];
      if (cell) {
        const value = plain ?? quoted.replaceAll('""', '"');
        cell.value = cell.tagName === "INPUT" ? value.replaceAll("\n", " ") : value;
      }
      [row, column] = end === "\t" ? [row, column + 1] : [row + 1, 0];
    }
  }
});

prepare(document);
setTimeout(refresh, REFRESH_MILLIS);
