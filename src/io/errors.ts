// Turns the system's errors into messages that name the cause and the next step.
import { AacscopeError } from '../text/error.js';

const READ_FAULTS: Readonly<Record<string, readonly [code: string, message: string]>> = {
  ENOENT: ['not-found', 'No such file. Check the name and the folder.'],
  ENOTDIR: ['not-found', 'No such file: a part of the path is not a folder.'],
  ENAMETOOLONG: ['not-found', 'No such file: the name is too long.'],
  ELOOP: ['not-found', 'No such file: its links go in a circle.'],
  EACCES: ['unreadable', 'Permission to read it is denied. Check its owner and mode.'],
  EPERM: ['unreadable', 'Permission to read it is denied. Check its owner and mode.'],
  EISDIR: ['unreadable', 'This is a folder. Name one file in it.'],
};

export function systemCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function readError(error: unknown): AacscopeError {
  if (error instanceof AacscopeError) return error;
  const [code, message] = READ_FAULTS[systemCode(error)] ?? ['unreadable', `It cannot be read (${messageOf(error)}).`];
  return new AacscopeError(code, message);
}
