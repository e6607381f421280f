import { realpathSync, statSync } from "node:fs";
import { join } from "node:path";

/** The file that a URL's path names. Never a hidden one, a configuration, or anything outside the folder. */
export function findFile(directory: string, urlPath: string): string | undefined {
  try {
    const root = join(realpathSync(directory), "/");
    const wanted = decodeURIComponent(urlPath.endsWith("/") ? `${urlPath}index.html` : urlPath);
    const path = realpathSync(join(root, wanted));
    const isPrivate = /(^|\/)\.|\.toml\b/i.test(path.slice(root.length));
    return path.startsWith(root) && !isPrivate && statSync(path).isFile() ? path : undefined;
  } catch {
    return undefined;
  }
}
