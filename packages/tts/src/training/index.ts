export { type CorpusOptions, prepareCorpus, type Recording, type SpeakerCorpus } from "./corpus.ts";
export { trainVoice, type VoiceTrainingOptions } from "./train-voice.ts";
