"""What studios, loudspeakers and rooms do to sound."""
import numpy as np
from scipy import fft, signal

from corpus.base import RATE_HZ, Audio, Dice, as_audio, rms, seconds, unit_rms

ENVELOPE_BLOCK = 64


def filtered(audio: Audio, kind: str, corner_hz: float | tuple[float, float], order: int = 2) -> Audio:
    sections = signal.butter(order, corner_hz, kind, fs=RATE_HZ, output="sos")
    # The offset keeps a decaying filter out of denormal numbers, which are slow.
    result: Audio = signal.sosfilt(sections, audio + 1e-12).astype(np.float32)
    return result


def _smooth_curve(dice: Dice, bins: int, depth_db: float) -> Audio:
    knots_hz = np.geomspace(40, RATE_HZ / 2, 9)
    gains_db = dice.numpy.normal(0, depth_db, 9) + np.linspace(-1, 1, 9) * dice.numpy.normal(0, depth_db)
    curve: Audio = np.interp(np.linspace(0, RATE_HZ / 2, bins), knots_hz, 10 ** (gains_db / 20)).astype(np.float32)
    return curve


def _convolved(audio: Audio, response: Audio) -> Audio:
    result: Audio = signal.oaconvolve(audio, response)[:len(audio)]
    return result


def _equaliser(dice: Dice, depth_db: float) -> Audio:
    """A random minimum-phase response, which delays nothing."""
    cepstrum = fft.irfft(np.log(_smooth_curve(dice, 257, depth_db)))
    cepstrum[1:256] *= 2
    cepstrum[257:] = 0
    response: Audio = fft.irfft(np.exp(fft.rfft(cepstrum)))[:256]
    return response


def equalised(dice: Dice, audio: Audio, depth_db: float) -> Audio:
    return _convolved(audio, _equaliser(dice, depth_db))


def reverberated(dice: Dice, audio: Audio, rt60_s: float, wet: float, colour_db: float = 3) -> Audio:
    time = seconds(int(min(rt60_s, 1.5) * RATE_HZ))
    noise = dice.noise(len(time))
    tail = noise * np.exp(-6.9 * time / (rt60_s * dice.between(0.4, 1)))
    tail += 2 * filtered(noise, "lowpass", 1500, 1) * np.exp(-6.9 * time / rt60_s)
    tail[:int(dice.between(0.002, 0.03) * RATE_HZ)] = 0
    tail *= wet / np.linalg.norm(tail)
    tail[0] = 1
    return _convolved(audio, _convolved(tail, _equaliser(dice, colour_db)))


def echoed(audio: Audio, delay_s: float, feedback: float) -> Audio:
    result, delay = audio.copy(), int(delay_s * RATE_HZ)
    for repeat in range(1, 4):
        result[repeat * delay:] += audio[:-repeat * delay] * feedback ** repeat
    return result


def compressed(dice: Dice, audio: Audio) -> Audio:
    power = np.mean(audio.reshape(-1, ENVELOPE_BLOCK) ** 2, axis=1) / rms(audio) ** 2
    keep = np.exp(-ENVELOPE_BLOCK / RATE_HZ / dice.log_between(0.02, 0.3))
    envelope = signal.lfilter([1 - keep], [1, -keep], power)
    gains = np.maximum(envelope / dice.log_between(0.05, 1), 1) ** -dice.between(0.2, 0.48)
    return audio * stretched(gains.astype(np.float32), len(audio))


def stretched(points: Audio, samples: int) -> Audio:
    """Straight lines between the points. Their count must divide `samples`."""
    ramp = np.linspace(0, 1, samples // len(points), endpoint=False, dtype=np.float32)
    return as_audio(points[:, None] + np.diff(points, append=points[-1:])[:, None] * ramp).ravel()


def saturated(audio: Audio, drive: float) -> Audio:
    driven = unit_rms(audio) * drive
    result: Audio = driven / np.sqrt(1 + driven * driven)
    return result


def coloured_noise(dice: Dice, samples: int) -> Audio:
    white = dice.noise(samples)
    rumble = unit_rms(filtered(white, "lowpass", dice.log_between(40, 1500), 1))
    return unit_rms(rumble + white * dice.gain(-30, 6))
