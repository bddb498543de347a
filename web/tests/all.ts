// One process for all, so that they share the browser.
import "./editor.ts";
import "./typing.ts";
import "./running.ts";
import "./debugging.ts";
import "./comparing.ts";
import "./cases.ts";
import "./files.ts";
import "./golfing.ts";
import "./pages.ts";
import "./sharing.ts";
import "./saving.ts";
import "./bad-input.ts";
import "./access.ts";
