// Requests to the server. A table is a handle whose ref() names it there.

async function request(path, options) {
  let response;
  try {
    response = await fetch("ui/" + path, options);
  } catch (error) {
    throw error.name === "AbortError" ? error : new Error("The server does not answer. Is idnvar serve still running?");
  }
  if (response.ok) return response;
  const problem = await response.json().catch(() => ({}));
  throw Object.assign(new Error(problem.detail ?? `The server answered with status ${response.status}.`), {code: problem.code});
}

const at = (path, query) => `${path}?${new URLSearchParams(query)}`;
export const get = async (path, query) => (await request(at(path, query))).json();
const post = async (path, body) => (await request(path, {method: "POST", body})).json();

export const namedTable = ref => ({ref: async () => ref});

// textTable sends its text when it is first needed, and again if the server has forgotten it.
// It takes the ref of a text that the server has already.
export function textTable(text, known) {
  let loading = known && Promise.resolve(known);
  return {
    text,
    ref(again) {
      if (again || !loading) {
        loading = post("load", text).then(answer => answer.table);
        loading.catch(() => loading = null);
      }
      return loading;
    },
  };
}

async function withRefs(tables, use) {
  for (let attempt = 0; ; attempt++) {
    try {
      return await use(await Promise.all(tables.map(table => table.ref(attempt > 0))));
    } catch (error) {
      if (error.code !== "not-loaded" || attempt === 2) throw error;
    }
  }
}

export const ask = (path, table, body) => withRefs([table], ([ref]) => post(path, JSON.stringify({...body, table: ref})));

// Only the ending of a file's name is sent, which tells some kinds apart.
const endingOf = file => file.name.toLowerCase().match(/\.\w{1,5}(\.gz)?$/)?.[0] ?? "";

// bytesOf refuses here what the server would, since a browser hides the answer to an upload that is cut off.
export async function bytesOf(file, mebibytes) {
  if (file.size > mebibytes * 2 ** 20) throw new Error(`${file.name} is larger than the page’s limit of ${mebibytes} MiB. Compress it with gzip, or use the command line.`);
  return file.arrayBuffer().catch(() => { throw new Error(`${file.name} has changed, or cannot be read. Choose it again.`); });
}

export async function importTable(file, options) {
  const bytes = await bytesOf(file, 12);
  return post(at("import", {...options, ending: endingOf(file)}), bytes).catch(error => {
    throw new Error(`Cannot read ${file.name} as a table:\n${error.message}`);
  });
}

// work asks for long work on up to two tables, and reports its progress until the result comes.
export async function work(path, tables, {query, titles, body, signal, progress}) {
  const headers = {"Idnvar-Titles": new URLSearchParams(titles)};
  const response = await withRefs(tables, ([table = "", other = ""]) => request(at(path, {...query, table, other}), {method: "POST", headers, body, signal}));
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  for (let rest = "", chunk; !(chunk = await reader.read()).done;) {
    const lines = chunk.value.split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop();
    for (const line of lines.map(text => JSON.parse(text))) {
      if (line.error) throw Object.assign(new Error(line.error), {code: line.code, among: line.among});
      if (line.result) return line.result;
      progress?.(line);
    }
  }
  throw new Error("The server stopped before the work was done.");
}

// newest returns a function that starts a task or, if it is running, has it run once more
// afterwards. So fast typing never queues requests, and the last state is always shown.
export function newest(node, task) {
  let running = false, again = false;
  return async () => {
    again = true;
    if (running) return;
    node.ariaBusy = running = true;
    try {
      while (again) {
        again = false;
        await task();
      }
    } finally {
      node.ariaBusy = running = false;
    }
  };
}
