import type { Feature } from '#platform';
import { Access } from './access.js';
import { Replica } from './replica.js';
import { SearchIndex } from './search-index.js';
import { Store } from './store.js';

export const store: Feature = { controllers: [], providers: [Store, Replica, Access, SearchIndex] };
