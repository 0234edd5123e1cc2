# yaml-language-server: $schema=../../../schemas/campaign.schema.json
modebench: 1
bench: ../bench.yaml
description: Every way in which the DPU turns a telecommand down.

setup:
  - expect: dpu.core.mode == STANDBY
    within: 3s

templates:
  - &operational {send: {dpu.set_mode: {mode: OPERATIONAL}}, outcome: done}

cases:
  a_wrong_checksum:
    steps:
      - {send: dpu.ping, wrong_checksum: true, stage: accepted, code: BAD_CHECKSUM}
      - {send: dpu.ping, outcome: done}

  a_wrong_length:
    steps:
      - {send: dpu.ping, wrong_length: -1, stage: accepted, code: BAD_LENGTH}
      - {send: dpu.ping, wrong_length: 2, stage: accepted, code: BAD_LENGTH}

  # The DPU has a hazardous command, so bytes that are none of its commands must be armed too.
  bytes_that_are_no_command:
    matrix:
      packet:
        - {code: BAD_APID, data: 1b1ff00000051f110100a370}      # a ping to APID 0x31f
        - {code: BAD_HEADER, data: 1b10f00100052f110100afac}    # a ping in PUS-C
        - {code: BAD_SERVICE, data: 1b10f00200051f090100b105}   # (9,1)
        - {code: BAD_SUBTYPE, data: 1b10f00300051f11030085c4}   # (17,3), which PUS-A lacks
        - {code: BAD_DATA, data: 1b10f00400061f08010063d6a0}    # function 99
    steps:
      - arm: dpu.raw_bytes
      - {send: {dpu.raw_bytes: {data: $data}}, stage: accepted, code: $code}

  a_private_command_outside_operational:
    steps:
      - {send: dpu.sixs_x_switch_on, stage: accepted, code: NOT_OPERATIONAL}
      - {send: dpu.enter_safe, outcome: done}
      - {send: dpu.end_operations, stage: accepted, code: NOT_OPERATIONAL}

  an_argument_out_of_range:
    steps:
      - *operational
      - {send: {dpu.mixs_t_set_threshold: {level: 101}}, unchecked_arguments: true, stage: accepted, code: BAD_DATA}
      - {send: {dpu.set_mode: {mode: 3}}, unchecked_arguments: true, stage: accepted, code: BAD_DATA}
      - {send: {dpu.enable_housekeeping: {report: 99}}, unchecked_arguments: true, stage: accepted, code: BAD_DATA}

  the_recipient_does_not_accept_it:
    steps:
      - *operational
      - send: dpu.sixs_p_switch_on
      - {send: {dpu.sixs_p_observe: {time: 200}}, outcome: done}
      - {send: {dpu.sixs_p_set_threshold: {level: 50}}, stage: accepted, code: NOT_ACCEPTED}

  the_sensor_refuses_to_start:
    steps:
      - *operational
      - {send: {dpu.mixs_c_observe: {time: 200}}, stage: started, code: REFUSED}

  a_failure_reports_without_flags:
    steps:
      - {send: dpu.recover, acknowledge: 0, stage: started, code: REFUSED}
