import ts from 'typescript';
import { APP_OPTIONS } from '../../scripts/build/ts-program.ts';
import { ownPath } from '../../scripts/paths.ts';

/** Checks sources, by their names, as if they lay in `test/`. Gives the errors as `name:line: message`. */
export function typeErrors(sources) {
  const files = new Map(Object.entries(sources).map(([name, text]) => [ownPath(`test/${name}`), text]));
  const paths = {
    ...APP_OPTIONS.paths,
    'pinroute/api': [ownPath('api/index.ts')],
    'pinroute/testing': [ownPath('scripts/testing/index.d.ts')],
  };
  const lib = ['lib.es2023.d.ts', 'lib.dom.d.ts'];
  const options = { ...APP_OPTIONS, paths, lib, types: ['node'], strict: true, skipLibCheck: true };
  const disk = ts.createCompilerHost(options);
  const program = ts.createProgram([...files.keys()], options, {
    ...disk,
    directoryExists: () => true,
    fileExists: (path) => files.has(path) || disk.fileExists(path),
    getSourceFile: (path, version) =>
      files.has(path) ? ts.createSourceFile(path, files.get(path), version) : disk.getSourceFile(path, version),
  });
  return Object.keys(sources).flatMap((name) => {
    const file = program.getSourceFile(ownPath(`test/${name}`));
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start, messageText }) =>
        `${name}:${file.getLineAndCharacterOfPosition(start).line + 1}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`,
    );
  });
}
