#include "harness/run/learn/learning_runner.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>
#include <utility>

#include "harness/audio/audio.h"
#include "harness/base/errors.h"
#include "harness/base/files.h"
#include "harness/base/json.h"
#include "harness/base/parallel.h"
#include "harness/device/link/virtual_port.h"
#include "harness/experiment/contest/guard_rails.h"
#include "harness/experiment/learn/learn.h"
#include "harness/run/learn/syllabus.h"
#include "harness/run/learn/venue.h"
#include "harness/run/live/capture_plan.h"
#include "harness/run/live/live_runner.h"
#include "harness/run/replay/replay_runner.h"
#include "harness/run/stored_experiment.h"
#include "harness/store/lessons.h"
#include "harness/store/models.h"

namespace tactus {
namespace {

constexpr double kLongestJudgedS = 60;
// On a PC. The pace of the run itself soon takes over.
constexpr double kCpuSPerStep = 0.06;
constexpr size_t kMostBusyCores = 4;

// Sounds as the files of a folder, for as long as this lives.
class NoiseFolder {
 public:
  explicit NoiseFolder(const std::vector<learn::Sound>& sounds)
      : path_(std::filesystem::temp_directory_path() / "tactus-noise-XXXXXX") {
    if (::mkdtemp(path_.data()) == nullptr) throw std::runtime_error(path_ + ": cannot make this folder");
    for (size_t index = 0; index < sounds.size(); ++index) {
      WriteFileAtomically(fmt::format("{}/{:02}.wav", path_, index),
                          EncodeWav({fw::kSampleRateHz, learn::Scaled(sounds[index], 1 / learn::Peak(sounds[index]))}));
    }
  }
  ~NoiseFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
  }
  NoiseFolder(const NoiseFolder&) = delete;
  NoiseFolder& operator=(const NoiseFolder&) = delete;

  const std::string& path() const { return path_; }

 private:
  std::string path_;
};

std::vector<GuardRail> RailsOf(const learn::Learnt& learnt) {
  const auto rail = [](ScoreMember score, const char* name, const char* label, const learn::ScorePairs& pairs) {
    GuardRail checked = CheckGuardRail(score, pairs.before, pairs.after);
    checked.name = name;
    checked.label = label;
    return checked;
  };
  return {rail(&Scores::phantom_beats_per_min, "phantoms_without_music", "phantom beats a minute in noise and talk",
               learnt.phantoms),
          rail(&Scores::f1, "clean_f1", "beat F1 on clean sound", learnt.clean_f1),
          rail(&Scores::f1, "generated_f1", "beat F1 on generated styles", learnt.rehearsed_f1)};
}

class LearningRunner final : public Runner {
 public:
  LearningRunner(Database& database, Setup stored, std::optional<ExperimentId> capture, const std::stop_token& stop)
      : database_(database), capture_(capture) {
    ExperimentSpec spec = stored.spec;
    CheckLearningSpec(spec);
    const Setup captured = capture ? LoadSetup(database, *capture) : Setup();
    if (capture && spec.library.music_dir.empty()) {
      spec.library.music_dir = captured.spec.library.music_dir;
      if (spec.library.labels_dir.empty()) spec.library.labels_dir = captured.spec.library.labels_dir;
    }
    given_ = ReadVenue(database, spec.rig, stop);

    Training training = stored.training;
    std::vector<TrackRemark> remarks;
    if (training.model_id.empty()) {
      library_ = LoadTeachingTracks(spec, remarks, stop);
      if (stored.devices.empty()) stored.tracks = ChooseJudged(spec, library_, captured.tracks);
      division_ = learn::LeaveOut(library_, stored.tracks);
      if (training.steps == 0) training = PlanTraining(spec, division_);
      training.surroundings = DescribeVenue(given_.venue, capture.has_value());
      training.left_out = given_.left_out;
    }
    judge_ = capture ? OpenReplay(spec, std::move(stored), captured) : OpenSimulation(spec, std::move(stored), stop);
    setup_ = judge_->setup();
    spec.repeats = setup_.spec.repeats;
    spec.rig.as_found = setup_.spec.rig.as_found;
    setup_.spec = std::move(spec);
    // A replay says which labels have changed. A simulation reads the library again, and has nothing to add.
    if (!capture) setup_.remarks.clear();
    for (TrackRemark& remark : remarks) {
      const auto is_same = [&](const TrackRemark& said) { return said.id == remark.id && said.text == remark.text; };
      if (std::ranges::none_of(setup_.remarks, is_same)) setup_.remarks.push_back(std::move(remark));
    }
    setup_.training = std::move(training);
    if (!capture && !setup_.spec.rig.noise.empty() && given_.unheard.empty()) {
      setup_.training.left_out.emplace_back(
          "No recording of noise is long enough to keep a part back, so the verdict hears noise that was learnt.");
    }
  }

  const Setup& setup() const override { return setup_; }
  const std::vector<DeviceInfo>& devices() const override { return judge_->devices(); }

  double Prepare(Plan& plan) override {
    const double play_s = judge_->Prepare(plan);
    if (setup_.training.model_id.empty()) plan.estimated_s += TrainingSeconds();
    return play_s;
  }

  void Run(const Procedure& procedure, const RunContext& context) override {
    if (setup_.training.model_id.empty()) Train(context);
    judge_->Run(procedure, context);
  }

 private:
  static std::vector<std::string> IdsOf(const std::vector<Track>& tracks) {
    std::vector<std::string> ids(tracks.size());
    std::ranges::transform(tracks, ids.begin(), &Track::id);
    return ids;
  }

  std::unique_ptr<Runner> OpenReplay(const ExperimentSpec& spec, Setup judged, const Setup& captured) const {
    judged.spec.rig = captured.spec.rig;
    judged.spec.rig.ports = spec.rig.ports;
    judged.spec.rig.seed = spec.rig.seed;
    judged.spec.library = captured.spec.library;
    judged.spec.library.track_ids = IdsOf(judged.tracks);
    // The labels of some other library say nothing of the capture's tracks.
    std::error_code missing;
    if (std::filesystem::equivalent(spec.library.music_dir, captured.spec.library.music_dir, missing))
      judged.spec.library.labels_dir = spec.library.labels_dir;
    return OpenReplayRunner(database_, std::move(judged), captured);
  }

  std::unique_ptr<Runner> OpenSimulation(const ExperimentSpec& spec, Setup judged, const std::stop_token& stop) const {
    LibraryOptions& library = judged.spec.library;
    library.track_ids = IdsOf(judged.tracks);
    library.duration_s = library.duration_s.value_or(kLongestJudgedS);
    if (library.sample) library.sample = judged.tracks.size();
    const NoiseFolder noise(given_.unheard.empty() ? given_.venue.listened : given_.unheard);
    if (!given_.unheard.empty() || IsReplayPort(spec.rig.noise)) judged.spec.rig.noise = noise.path();
    return OpenLiveRunner(database_, std::move(judged), stop);
  }

  double TrainingSeconds() const {
    return kCpuSPerStep * setup_.training.steps / static_cast<double>(std::min(ThreadCount(), kMostBusyCores));
  }

  learn::Lesson TakeLesson(const std::stop_token& stop) {
    const ExperimentSpec& spec = setup_.spec;
    learn::Lesson lesson = {.afresh = spec.afresh,
                            .tracks = std::move(division_.learnt),
                            .venue = std::move(given_.venue),
                            .steps = setup_.training.steps,
                            .seed = spec.rig.seed,
                            .scratch_folder = FolderForSound(database_)};
    if (!spec.model.empty()) lesson.start = LoadModel(database_, spec.model);
    for (const Track& track : setup_.tracks) {
      const Track judged = WithFileIn(library_, track);
      if (judged.audio_path.empty() || std::filesystem::exists(judged.audio_path)) lesson.held_back.push_back(judged);
    }
    if (capture_) {
      lesson.venue.heard = HearRooms(database_, *capture_, setup_.tracks, library_, stop);
      if (lesson.venue.heard.empty()) {
        setup_.training.surroundings = DescribeVenue(lesson.venue, false);
        setup_.training.left_out.emplace_back(
            "The room of the capture was not learnt: its tracks' files are gone, or the microphones barely heard "
            "them.");
      }
    }
    lesson.note = fmt::format("It learnt {}, with seed {}, and began {}.", setup_.training.surroundings, lesson.seed,
                              spec.afresh ? "afresh" : "from model " + lesson.start.id());
    library_ = {};
    return lesson;
  }

  void Train(const RunContext& context) {
    Training& training = setup_.training;
    const auto save = [&](const std::string& checkpoint) {
      SaveLesson(database_, context.id, DumpJson(training), checkpoint);
    };
    const std::string checkpoint = LoadCheckpoint(database_, context.id);
    save(checkpoint);
    const double estimated_s = TrainingSeconds();
    const learn::Onlooker onlooker = {
        [&](std::string_view doing, double share) { context.meter.ShowWork(doing, share, estimated_s); },
        [&](const std::string& bytes, const std::vector<learn::CurvePoint>& curve) {
          training.curve.clear();
          for (const auto& [step, learnt, held_back] : curve) training.curve.push_back({step, learnt, held_back});
          save(bytes);
        },
        context.stop};
    onlooker.progress("reading the music", 0);
    const learn::Learnt learnt = learn::Learn(TakeLesson(context.stop), checkpoint, onlooker);
    training.tracks = learnt.tracks;
    training.music_s = learnt.music_s;
    training.guard_rails = RailsOf(learnt);
    training.model_id = KeepModel(database_, learnt.model);
    save("");
    context.meter.EndWork();
  }

  Database& database_;
  std::optional<ExperimentId> capture_;
  GivenVenue given_;
  std::vector<Track> library_;
  learn::Division division_;
  std::unique_ptr<Runner> judge_;
  Setup setup_;
};

}  // namespace

std::unique_ptr<Runner> OpenLearningRunner(Database& database, Setup stored, std::optional<ExperimentId> capture,
                                           const std::stop_token& stop) {
  return std::make_unique<LearningRunner>(database, std::move(stored), capture, stop);
}

}  // namespace tactus
