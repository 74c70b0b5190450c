import { findModel } from '../../../crc/catalogue.js';
import { ORDERINGS } from '../../../crc/orderings.js';
import { AacscopeError } from '../../../text/error.js';
import { nearest } from '../../../text/nearest.js';
import { hex } from '../../../text/numbers.js';
import { list } from '../../../text/words.js';
import { clashIn, DEPARTURE_CODES, DEPARTURES, type Departure } from './departures.js';
import { type Recipe, STANDARD_MODEL } from './recipe.js';

// A recipe is spelled as a list, such as header-omitted,element-bits=128,model=modbus,ordering=swapped.

const PARAMETERS = ['model', 'ordering', 'init'];

export function spellRecipe({ departures, model, ordering }: Recipe): string {
  return [
    ...departures.map(({ code, value }) => (value === undefined ? code : `${code}=${value}`)),
    ...(model.name === null ? [`init=${hex(model.init, 4)}`] : []),
    ...(model.name && model !== STANDARD_MODEL ? [`model=${model.name.replace('CRC-16/', '').toLowerCase()}`] : []),
    ...(ordering === 'normal' ? [] : [`ordering=${ordering}`]),
  ].join();
}

/** The word `standard`, or an empty list, is the empty recipe. */
export function parseRecipe(text: string): Recipe {
  const words = text
    .normalize('NFKC')
    .toLowerCase()
    .split(',')
    .map((word) => word.trim());
  const pairs = words.filter((word) => word && word !== 'standard').map((word) => word.split(/\s*=\s*/, 2));
  const given = new Map(
    pairs.filter(([name = '']) => PARAMETERS.includes(name)).map(([name, value = '']) => [name, value]),
  );
  const departures = pairs.flatMap(([name = '', value]) => (PARAMETERS.includes(name) ? [] : departureOf(name, value)));
  const [first, second] = clashIn(departures) ?? [];
  if (first && second) throw refusal(`${first.code} and ${second.code} change the same thing. Leave out one of them.`);

  const [modelName, orderingName = 'normal', init] = PARAMETERS.map((name) => given.get(name));
  const model = modelName === undefined ? STANDARD_MODEL : findModel(modelName);
  if (!model) throw refusal(`no model is called "${modelName}". "aacscope crc calc 00" lists them all.`);
  const ordering = ORDERINGS.find((known) => known === orderingName);
  if (!ordering) throw refusal(`no ordering is called "${orderingName}". Choose from ${list(ORDERINGS, 'or')}.`);
  if (init === undefined) return { departures, model, ordering };
  if (!/^(0x)?[\da-f]{1,4}$/.test(init)) throw refusal(`init takes up to four hex digits, not "${init}".`);
  return { departures, model: { ...model, name: null, init: Number.parseInt(init, 16) }, ordering };
}

function departureOf(name: string, text: string | undefined): Departure {
  const code = DEPARTURE_CODES.find((known) => known === name.replaceAll('_', '-'));
  if (!code) {
    const near = nearest(name, [...DEPARTURE_CODES, ...PARAMETERS]);
    throw refusal(
      `there is no departure "${name}". ${near ? `Did you mean ${near}?` : `Choose from ${list(DEPARTURE_CODES, 'or')}.`}`,
    );
  }
  const { values, most } = DEPARTURES[code];
  if (!values && text !== undefined) throw refusal(`${code} takes no value.`);
  if (!values) return { code };
  const value = /^\d+$/.test(text ?? '') ? Number(text) : Number.NaN;
  if (values.includes(value) || (most && value > 0 && value <= most)) return { code, value };
  const range = most ? `a number up to ${most}` : list(values, 'or');
  throw refusal(`${code} takes ${range}, as in ${code}=${values[0]}.`);
}

function refusal(words: string): AacscopeError {
  return new AacscopeError('usage', `In --crc-recipe, ${words}`);
}
