// In a link, `+` stands for a space. Someone who writes a link by hand may mean the sign.

import type { CoreClient } from "./core/client.ts";
import type { Draft } from "./storage/schemas.ts";

/** The link with each `+` of its program and its prelude as a sign, if only that reading parses. `draft` is the usual reading. */
export async function linkWithPlusSigns(core: CoreClient, hash: string, draft: Draft): Promise<string | undefined> {
  const fields = hash.slice(1);
  // A link that a program has encoded, as the page does, has a `+` only for a space.
  if (String(new URLSearchParams(fields)) === fields) return undefined;
  const mended = fields.replace(/(^|&)(program|prelude)=[^&]*/g, (field) => field.replaceAll("+", "%2B"));
  if (mended === fields || (await core.ask("parses", { draft }))) return undefined;
  const link = await core.ask("link", { fields: [...new URLSearchParams(mended)] });
  return "draft" in link && (await core.ask("parses", { draft: link.draft })) ? `#${mended}` : undefined;
}
