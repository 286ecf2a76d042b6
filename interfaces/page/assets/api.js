// Talks to the server. A request and a reply are each a line of JSON, and then the files it lists.

/** The cause of an error of which only the words are known. */
export function unplaced(words) {
  return { code: "", file: "", line: 0, key: "", subject: "", flags: [], words };
}

/**
 * `files` are {name, blob}. The reply has such files too, `warnings`, and perhaps an `error` with
 * its `cause` as data.
 */
export async function ask(name, request = {}, files = []) {
  const listed = files.map((each) => ({ name: each.name, size: each.blob.size }));
  const line = `${JSON.stringify({ ...request, files: listed })}\n`;
  const failure = (error) => ({ error, cause: unplaced(error), warnings: [], files: [] });
  let bytes;
  try {
    const body = new Blob([line, ...files.map((each) => each.blob)]);
    const response = await fetch(`/api/${name}`, { method: "POST", body });
    if (!response.ok) {
      return failure(await response.text());
    }
    bytes = new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    return failure("The server does not answer, or a file has changed since it was dropped.");
  }
  let end = bytes.indexOf(10) + 1;
  const reply = JSON.parse(new TextDecoder().decode(bytes.subarray(0, end)));
  reply.files = reply.files.map((each) => {
    end += each.size;
    return { name: each.name, blob: new Blob([bytes.subarray(end - each.size, end)]) };
  });
  return reply;
}

export function textFile(name, text) {
  return { name, blob: new Blob([text]) };
}

export async function example(name) {
  return { name, blob: await (await fetch(`/${name}`)).blob(), isExample: true };
}
