// Finding rows by what a reader types: every word must occur, in any order, whatever its case and accents.

// Letters that Unicode does not take apart into a plain letter and an accent.
const plainLetters = {
  "\u00df": "ss", "\u00e6": "ae", "\u00f0": "d", "\u00f8": "o", "\u00fe": "th", "\u0111": "d", "\u0127": "h", "\u0131": "i", "\u0142": "l",
  "\u0153": "oe", "\u2019": "'",
};

// A text without accents. One with an umlaut has a second spelling, as in Muenchen.
function spellingsOf(text) {
  const apart = text.normalize("NFKD").toLowerCase();
  const plain = each => each.replace(/[^\0-\x7f]/gu, letter => plainLetters[letter] ?? letter).replace(/[\u0300-\u036f]/g, "");
  return apart.includes("\u0308") ? [plain(apart), plain(apart.replace(/([aou])\u0308/g, "$1e"))] : [plain(apart)];
}

function matcher(words) {
  const wanted = words.map(spellingsOf);
  return text => {
    const spelt = spellingsOf(text).join("\n");
    return wanted.every(spellings => spellings.some(word => spelt.includes(word)));
  };
}

// A hyphen is part of a name or an id if that finds anything, and otherwise separates two names.
function filtered(rows, query, textOf, leadingText) {
  const words = query.split(/[\s,;\u2013\u2192]+/);
  for (const matches of [matcher(words), matcher(words.flatMap(word => word.split(/[->]/)))]) {
    const groups = groupBy(rows.filter(row => matches(textOf(row))), row => Boolean(leadingText && matches(leadingText(row))));
    if (groups.size > 0) return [...groups.get(true) ?? [], ...groups.get(false) ?? []];
  }
  return [];
}
