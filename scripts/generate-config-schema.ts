// Writes config.schema.json. Run it after any change to the configuration's schema.
import { configJsonSchema } from "../src/daemon/config/json-schema";

const path = Bun.fileURLToPath(new URL("../config.schema.json", import.meta.url));
await Bun.write(path, JSON.stringify(configJsonSchema(), null, 2));
await Bun.$`${process.execPath} x biome format --write ${path}`.quiet();
