import { pathToFileURL } from 'node:url';
import real from '../../node_modules/piscina/dist/main.js';

const ROOT = pathToFileURL(process.cwd()).href;

/** Jest serves no source to a thread, so a site in the test's process starts its threads from the build. */
export class Piscina extends real.Piscina {
  constructor(options) {
    super({ ...options, filename: options.filename.replace(ROOT, `${ROOT}/dist`) });
  }
}
