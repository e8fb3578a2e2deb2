export default [
  {
    name: 'the last of many timeouts that a click sets may copy to the clipboard',
    isolated: true,
    async run() {
      const text = Object.assign(document.createElement('p'), { textContent: 'Text' });
      // Chromium activates only the document that was clicked.
      parent.document.body.append(text);
      await parent.requestClick();
      return new Promise((resolve) => {
        for (let count = 0; count < 100; count++) setTimeout(() => {});
        setTimeout(() => {
          parent.getSelection().selectAllChildren(text);
          resolve(parent.document.execCommand('copy'));
          text.remove();
        });
      });
    },
    expected: true,
  },
];
