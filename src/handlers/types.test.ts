import assert from 'node:assert/strict';
import ts from 'typescript';

describe('handlers: types', () => {
  it('flow from the parameters to the callback, and refuse what does not fit', () => {
    const program = ts.createProgram(['test-package/handler-types.ts'], {
      strict: true,
      skipLibCheck: true,
      types: [],
      module: ts.ModuleKind.NodeNext,
    });
    const problems = ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
      const line = file.getLineAndCharacterOfPosition(start).line + 1;
      return `${file.fileName}:${line} ${ts.flattenDiagnosticMessageText(messageText, ' ')}`;
    });
    assert.deepEqual(problems, []);
  }).timeout(60_000);
});
