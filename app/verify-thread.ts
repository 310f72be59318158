// What each further thread of `verify` runs.
import { workInThread } from './verify-tasks.js';

await workInThread();
