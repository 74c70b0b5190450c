// This file turns the system's errors into messages that name the cause and the next step.
import { AacscopeError, messageOf } from '../../text/error.js';

const READ_FAULTS: Readonly<Record<string, readonly [code: string, message: string]>> = {
  ENOENT: ['not-found', 'No such file. Check the name and the folder.'],
  ENOTDIR: ['not-found', 'No such file: a part of the path is not a folder.'],
  ENAMETOOLONG: ['not-found', 'No such file: the name is too long.'],
  ELOOP: ['not-found', 'No such file: its links go in a circle.'],
  EACCES: ['unreadable', 'Permission to read it is denied. Check its owner and mode.'],
  EPERM: ['unreadable', 'Permission to read it is denied. Check its owner and mode.'],
  EISDIR: ['unreadable', 'This is a folder. Name one file in it.'],
};

const WRITE_FAULTS: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full. Free some room, or write to another disk',
  EDQUOT: 'your disk quota is used up. Free some room, or write to another disk',
  EFBIG: 'it would be larger than this system allows a file to be. Write to another disk',
  EACCES: 'permission is denied. Choose a folder that you may write to',
  EPERM: 'permission is denied. Choose a folder that you may write to',
  EROFS: 'that disk is read-only. Choose another place',
  ENOENT: 'its folder does not exist. Create it, or choose another place',
  ENOTDIR: 'a part of the path is not a folder. Choose another place',
  EEXIST: 'a part of the path is not a folder. Choose another place',
  ENAMETOOLONG: 'the name is too long. Choose a shorter one',
};

export function writeError(error: unknown, path: string): AacscopeError {
  if (error instanceof AacscopeError) return error;
  return new AacscopeError(
    'unwritable',
    `${path} cannot be written: ${WRITE_FAULTS[systemCode(error)] ?? messageOf(error)}.`,
  );
}

export function systemCode(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

export function readError(error: unknown): AacscopeError {
  if (error instanceof AacscopeError) return error;
  const [code, message] = READ_FAULTS[systemCode(error)] ?? ['unreadable', `It cannot be read (${messageOf(error)}).`];
  return new AacscopeError(code, message);
}
