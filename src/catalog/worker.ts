// One thread of `catalog --jobs`. It makes the text too, which is most of the work.
import { Piscina } from 'piscina';
import { csvRows } from '../io/table/write.js';
import type { Model } from '../spacetime/model.js';
import type { CatalogOptions } from './options.js';
import { Survey } from './survey.js';

const { model, options } = Piscina.workerData as { model: Model; options: CatalogOptions };
const survey = new Survey(model, options);

export default function drawText([first, end]: [number, number]): string {
  return [...csvRows(survey.draw(first, end))].join('');
}
