# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: Full pools, a sensor fault and a cut link.

setup:
  - expect: dpu.core.mode == STANDBY
    within: 3s

templates:
  - &operational {send: {dpu.set_mode: {mode: OPERATIONAL}}, outcome: done}
  - &queued {send: {dpu.sixs_p_set_threshold: {level: 20}}}

cases:
  the_pool_of_telecommands_is_full:
    steps:
      - *operational
      - {send: dpu.sixs_x_switch_on, outcome: done}
      - {send: {dpu.sixs_x_calibrate: {time: 1500}}, stage: started, label: calibration}
      - wait: 100ms
      - [*queued, *queued, *queued, *queued, *queued, *queued, *queued]
      - {expect: dpu.report == pool_filled, within: 1s}
      - {send: dpu.ping, stage: accepted, code: POOL_FULL}
      - {verify: calibration, outcome: done}
      - {expect: dpu.core.telecommands == 0, within: 3s}
      - {send: dpu.ping, outcome: done}

  # Four frames a cycle are more than the link takes, and the bench sees the loss in the sequence counts.
  the_pool_of_reports_is_full:
    steps:
      - *operational
      - send: dpu.sixs_x_switch_on
      - send: dpu.mixs_t_switch_on
      - send: dpu.sixs_p_switch_on
      - {send: dpu.mixs_c_switch_on, outcome: done}
      - send: {dpu.sixs_x_observe: {time: 20}}
      - send: {dpu.sixs_p_observe: {time: 20}}
      - send: {dpu.mixs_t_observe: {time: 20}}
      - send: {dpu.mixs_c_observe: {time: 20}}
      - {expect: errors.dpu.SEQUENCE_GAP, within: 5s}

  a_sensor_fault_leads_to_safe:
    matrix: {sensor: [sixs_x, mixs_c]}
    steps:
      - *operational
      - {send: "dpu.${sensor}_switch_on", outcome: done}
      - inject: {dpu: $sensor.overheat}
      - expect:
          - dpu.${sensor}_overheated.temperature == 70
          - dpu.report == halted
          - dpu.core.mode == SAFE and dpu.core.halted and dpu.core.sixs == STOPPED and dpu.core.mixs == STOPPED
        within: 3s
      - {send: {dpu.set_mode: {mode: OPERATIONAL}}, stage: started, code: REFUSED}
      - clear: all
      - {send: dpu.recover, outcome: done}
      - *operational

  the_link_is_cut_in_mid_command:
    steps:
      - *operational
      - {send: dpu.mixs_t_switch_on, outcome: done}
      - {send: {dpu.mixs_t_calibrate: {time: 1000}}, stage: started, label: calibration}
      - inject: {dpu_link: disconnect}
      - {verify: calibration, outcome: timed_out, stage: completed}
      - clear: all
      # The bench could not know, but the unit has finished it.
      - {expect: dpu.mixs_t.mode == READY and dpu.mixs_t.calibrated, within: 5s}
      - {send: dpu.ping, outcome: done}
