import { useSyncExternalStore } from 'react';
import type { Controller } from '../controller.js';

/**
 * Returns the viewer of the open stream, or else the picker, and draws the component again whenever a key or the work
 * in the background changes them.
 */
export function useStream(controller: Controller): Pick<Controller, 'viewer' | 'picker'> {
  useSyncExternalStore(controller.subscribe, controller.version);
  return { viewer: controller.viewer, picker: controller.picker };
}
