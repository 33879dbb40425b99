import { withMutations } from '#dictionary';
import { templateFile } from '#sheets';
import type { TEMPLATE_FORMATS } from '#sheets';
import type { Delivery } from '../files/deliver.js';
import type { Session } from '../session.js';
import { isLocal, localDictionary } from './local-dictionary.js';

/** Undefined for a dictionary that only a server can know. */
export async function localTemplate(
  session: Session,
  given: string,
  format: (typeof TEMPLATE_FORMATS)[number],
  types: string[] | undefined,
): Promise<Delivery | undefined> {
  if (!(await isLocal(session, given))) return undefined;
  const dictionary = withMutations(await localDictionary(session, given, {}));
  const { extension, content } = templateFile(dictionary, format, types);
  return { isPacked: extension === 'xlsx' || extension === 'zip', content };
}
