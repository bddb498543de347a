import "./command.ts";
import "./library.ts";
