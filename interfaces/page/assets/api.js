// Talks to the server. A request and a reply are each a line of JSON, and then the files it lists.

const BUSY = 503;
const PAUSE = 1000; // ms, before a request is tried again

const pause = () => new Promise((resume) => setTimeout(resume, PAUSE));

/** The cause of an error of which only the words are known. */
export function unplaced(words) {
  return { code: "", file: "", line: 0, key: "", subject: "", flags: [], words, text: words };
}

function failure(error) {
  return { error, causes: [unplaced(error)], warnings: [], files: [] };
}

function replyIn(bytes) {
  let end = bytes.indexOf(10) + 1;
  const reply = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  reply.files = reply.files.map((each) => {
    end += each.size;
    return { name: each.name, blob: new Blob([bytes.subarray(end - each.size, end)]) };
  });
  return reply;
}

/**
 * `files` are {name, blob}. The reply has such files too, `warnings`, and perhaps an `error` with
 * its `causes` as data. While the server is away or busy, it tells waiting(words) and tries again.
 * If `signal` aborts, the server stops the work and the reply is null.
 */
export async function ask(name, request = {}, files = [], { signal, waiting = () => {} } = {}) {
  const listed = files.map((each) => ({ name: each.name, size: each.blob.size }));
  const line = `${JSON.stringify({ ...request, files: listed })}\n`;
  const body = new Blob([line, ...files.map((each) => each.blob)]);
  for (;;) {
    try {
      const response = await fetch(`/api/${name}`, { method: "POST", body, signal });
      if (response.status !== BUSY) {
        return response.ok
          ? replyIn(new Uint8Array(await response.arrayBuffer()))
          : failure(await response.text());
      }
      waiting("The server is busy with other jobs. Trying again…");
    } catch (error) {
      if (signal && signal.aborted) {
        return null;
      }
      waiting("The server does not answer; is “aerometry serve” running? Trying again…");
    }
    await pause();
  }
}

export function textFile(name, text) {
  return { name, blob: new Blob([text]) };
}

/** It too waits for a server that is away. */
export async function example(name) {
  for (;;) {
    try {
      return { name, blob: await (await fetch(`/${name}`)).blob(), isExample: true };
    } catch (error) {
      await pause();
    }
  }
}
