import ts from 'typescript';
import { appOptions } from './ts-options';

export const APP_OPTIONS = appOptions(ts);
