import type { Feature } from '#platform';
import { XmlMappingsController } from './mappings.controller.js';
import { XmlMappings } from './xml-mappings.js';

export const xml: Feature = { controllers: [XmlMappingsController], providers: [XmlMappings] };
