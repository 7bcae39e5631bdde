// Work that must not pile up.

/** However often it is called while the work goes on, that is done only once more. */
export function coalesced(work: () => Promise<void>): () => Promise<void> {
  let working: Promise<void> | undefined;
  let isWanted = false;
  const untilDone = async () => {
    try {
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      working = undefined;
    }
  };
  return () => {
    isWanted = true;
    working ??= untilDone();
    return working;
  };
}
