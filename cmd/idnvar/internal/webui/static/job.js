// One piece of long work at a time, with its progress and a way to stop it.
import {byId, fill} from "./dom.js";
import {count, failure, notice} from "./text.js";

let running;

// stopJob also clears the report.
export function stopJob(...report) {
  running?.abort();
  running = null;
  byId("job").hidden = true;
  fill(byId("report"), report);
}

export async function runJob(words, task) {
  stopJob();
  const own = running = new AbortController(), bar = byId("job-bar");
  const progress = ({names, read, size} = {}) => {
    byId("job-words").textContent = names ? `${words} ${count(names, "name")} read` : words;
    if (read < size) bar.value = read / size;
    else bar.removeAttribute("value");
  };
  progress();
  byId("job").hidden = false;
  byId("job").scrollIntoView({block: "nearest"});

  const report = await task({signal: own.signal, progress}).catch(failure);
  if (running !== own) return;
  stopJob(report);
  if (!report) return;
  byId("report").focus({preventScroll: true});
  byId("report").querySelector("section, p").scrollIntoView({block: "nearest"});
}

byId("stop").onclick = () => stopJob(notice("plain", "Stopped. Nothing was judged."));
