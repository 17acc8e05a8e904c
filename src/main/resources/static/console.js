// Keeps the parts marked data-live up to date, and shows times in the reader's zone. Every page works without it.
"use strict";

const REFRESH_MILLIS = 1500;

function localiseTimes(root) {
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

// A form's CSRF token is masked anew in every reply, which is no change.
function content(part) {
  return part.outerHTML.replace(/name="_csrf" value="[^"]*"/g, "");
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
      localiseTimes(page);
      for (const part of parts) {
        const fresh = page.getElementById(part.id);
        if (fresh && content(fresh) !== content(part)) {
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

localiseTimes(document);
setTimeout(refresh, REFRESH_MILLIS);
