import { beforeEach } from 'vitest';
import { logTest } from './switch.js';

beforeEach(({ task }) => logTest(task.id));
