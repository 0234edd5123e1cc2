# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: The reports of service 1, by the flags and by what happens.

setup:
  - expect: dpu.core.mode == STANDBY
    within: 3s

templates:
  - &operational {send: {dpu.set_mode: {mode: OPERATIONAL}}, outcome: done}

cases:
  reports_follow_the_flags:
    steps:
      - *operational
      - {send: dpu.sixs_x_switch_on, outcome: done, stages: [accepted, started, progress, progress, progress, completed]}
      - {send: dpu.sixs_p_switch_on, acknowledge: 8, outcome: done, stages: [completed]}
      - {send: dpu.mixs_t_switch_on, acknowledge: 9, outcome: done, stages: [accepted, completed]}
      - {send: dpu.mixs_c_switch_on, acknowledge: 12, outcome: done, stages: [progress, progress, progress, completed]}
      - {send: dpu.ping, acknowledge: 2, stages: [started]}

  a_mode_on_the_way_is_progress:
    steps:
      - {send: dpu.enter_safe, outcome: done}
      - send: {dpu.set_mode: {mode: OPERATIONAL}}
        outcome: done
        stages: [accepted, started, progress, completed, confirmed]
      - {send: dpu.end_operations, outcome: done}
      - expect: dpu.core.mode == STANDBY and dpu.core.sixs == STOPPED and dpu.core.mixs == STOPPED
        within: 2s

  a_step_fails:
    steps:
      - *operational
      - inject: {dpu: mixs_t.weak_cooler}
      - {send: dpu.mixs_t_switch_on, stage: progress, code: TOO_SLOW}

  the_completion_fails:
    steps:
      - *operational
      - inject: {dpu: sixs_x.shutter_stuck}
      - send: dpu.sixs_x_switch_on
      - {send: {dpu.sixs_x_calibrate: {time: 100}}, stage: completed, code: NO_CALIBRATION_LINE}
      - clear: all
      - {send: {dpu.sixs_x_calibrate: {time: 100}}, outcome: done}

  a_change_of_mode_is_abandoned:
    steps:
      - {send: {dpu.set_mode: {mode: OPERATIONAL}}, stage: started, label: climb}
      - send: dpu.enter_safe
      - {verify: climb, stage: progress, code: ABANDONED}

  switching_off_ends_a_calibration:
    steps:
      - *operational
      - send: dpu.mixs_c_switch_on
      - {send: {dpu.mixs_c_calibrate: {time: 5000}}, stage: started, label: calibration}
      - send: dpu.mixs_c_switch_off
      - {verify: calibration, stage: completed, code: SWITCHED_OFF}
