import { voice } from "@melisma/model-voice";
import { Tacotron2Model } from "@melisma/tts";

async function speak() {
  const tts = await Tacotron2Model.load(voice);
  const speech = await tts.synthesize("Hello there, world.");
  // The speaker encoder's weights are a dependency's asset, not the application's.
  const { length: embeddingLength } = await tts.extractSpeakerEmbedding(speech);
  const wrongAddress = await Tacotron2Model.load(new URL("/index.html", location.href)).catch(String);
  return { speech, embeddingLength, wrongAddress };
}

speak().then(postMessage, reportError);
