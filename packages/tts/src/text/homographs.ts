/** Words with two readings: [as a noun or adjective, as a verb, which of them to take without a cue]. */
const READINGS: ReadonlyMap<string, readonly [string, string, 0 | 1]> = new Map([
  ["abuse", ["AH0 B Y UW1 S", "AH0 B Y UW1 Z", 0]],
  ["close", ["K L OW1 S", "K L OW1 Z", 0]],
  ["conduct", ["K AA1 N D AH0 K T", "K AH0 N D AH1 K T", 0]],
  ["content", ["K AA1 N T EH0 N T", "K AH0 N T EH1 N T", 0]],
  ["contract", ["K AA1 N T R AE2 K T", "K AH0 N T R AE1 K T", 0]],
  ["convert", ["K AA1 N V ER0 T", "K AH0 N V ER1 T", 1]],
  ["desert", ["D EH1 Z ER0 T", "D IH0 Z ER1 T", 0]],
  ["estimate", ["EH1 S T AH0 M AH0 T", "EH1 S T AH0 M EY2 T", 0]],
  ["excuse", ["IH0 K S K Y UW1 S", "IH0 K S K Y UW1 Z", 0]],
  ["increase", ["IH1 N K R IY2 S", "IH0 N K R IY1 S", 1]],
  ["live", ["L AY1 V", "L IH1 V", 1]],
  ["lives", ["L AY1 V Z", "L IH1 V Z", 1]],
  ["object", ["AA1 B JH EH0 K T", "AH0 B JH EH1 K T", 0]],
  ["perfect", ["P ER1 F IH0 K T", "P ER0 F EH1 K T", 0]],
  ["permit", ["P ER1 M IH2 T", "P ER0 M IH1 T", 1]],
  ["present", ["P R EH1 Z AH0 N T", "P R IY0 Z EH1 N T", 0]],
  ["produce", ["P R OW1 D UW0 S", "P R AH0 D UW1 S", 1]],
  ["progress", ["P R AA1 G R EH2 S", "P R AH0 G R EH1 S", 0]],
  ["project", ["P R AA1 JH EH0 K T", "P R AH0 JH EH1 K T", 0]],
  ["record", ["R EH1 K ER0 D", "R IH0 K AO1 R D", 0]],
  ["records", ["R EH1 K ER0 D Z", "R IH0 K AO1 R D Z", 0]],
  ["refuse", ["R EH1 F Y UW2 S", "R IH0 F Y UW1 Z", 1]],
  ["separate", ["S EH1 P ER0 IH0 T", "S EH1 P ER0 EY2 T", 0]],
  ["subject", ["S AH1 B JH IH0 K T", "S AH0 B JH EH1 K T", 0]],
  ["suspect", ["S AH1 S P EH2 K T", "S AH0 S P EH1 K T", 1]],
  ["tear", ["T IH1 R", "T EH1 R", 1]],
  ["tears", ["T IH1 R Z", "T EH1 R Z", 0]],
  ["use", ["Y UW1 S", "Y UW1 Z", 1]],
  ["uses", ["Y UW1 S IH0 Z", "Y UW1 Z IH0 Z", 1]],
  ["wind", ["W IH1 N D", "W AY1 N D", 0]],
  ["winds", ["W IH1 N D Z", "W AY1 N D Z", 0]],
]);

/** Where the dictionary's first reading is the rarer one. */
const COMMONER: ReadonlyMap<string, string> = new Map([
  ["dove", "D AH1 V"],
  ["houses", "HH AW1 Z IH0 Z"],
  ["lead", "L IY1 D"],
  ["leads", "L IY1 D Z"],
  ["wound", "W UW1 N D"],
]);

const BEFORE_VERB =
  /^(to|i|you|we|they|he|she|who|will|would|can|cannot|could|shall|should|may|might|must|please|always|never|let's|\w+'ll|(do|does|did|wo|ca|could|would|should)n't)$/;
const BEFORE_NOUN =
  /^(an?|the|this|these|those|my|your|his|her|its|our|their|no|any|some|many|of|in|for|is|are|was|were|very|too|so)$/;
const AFTER_VERB = /^(an?|the|my|your|his|her|its|our|their|me|it|them|this)$/;
const BEFORE_PARTICIPLE = /^(ha(ve|s|d|ving)|was|were|is|are|be|been|he|she|already|well|\w+'ve)$/;

/** The reading of a word that has several, judged from its neighbours; undefined for other words. */
export function readHomograph(word: string, previous: string, next: string): string | undefined {
  if (word === "read") return BEFORE_PARTICIPLE.test(previous) ? "R EH1 D" : "R IY1 D";
  const readings = READINGS.get(word);
  if (!readings) return COMMONER.get(word);
  const [noun, verb, usual] = readings;
  if (BEFORE_NOUN.test(previous)) return noun;
  if (BEFORE_VERB.test(previous) || AFTER_VERB.test(next)) return verb;
  return usual ? verb : noun;
}
