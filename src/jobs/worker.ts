// This is the entry point of a worker thread, which does each job that it is sent.
import { parentPort } from 'node:worker_threads';
import { Task } from '../read/task.js';
import { type Job, runJob } from './jobs.js';

parentPort?.on('message', async (job: Job) => parentPort?.postMessage(await runJob(job, new Task())));
