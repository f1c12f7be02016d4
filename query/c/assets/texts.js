var kbaseTexts = [];
