import type { Feature } from '#platform';
import { DefaultDictionaryController } from './default-dictionary.controller.js';
import { ProjectDictionaryController } from './project-dictionary.controller.js';
import { PublishedDictionaries } from './published-dictionaries.js';

export const dictionaryApi: Feature = {
  controllers: [DefaultDictionaryController, ProjectDictionaryController],
  providers: [PublishedDictionaries],
};
