(** One rounding: how far it moves a number, and what it keeps. *)

From Coq Require Import Reals ZArith Lia Lra.
From Flocq Require Import Core Relative.
From PPIGD Require Import FloatStatements.
Open Scope R_scope.

#[export] Instance precision_positive : Prec_gt_0 53 := eq_refl.

Notation representable := (generic_format radix2 (FLT_exp (-1074) 53)).

(** Half the least positive float. *)
Definition tiny : R := / 2 ^ 1075.

(** * Powers of two *)

Lemma pow_bpow n : 2 ^ n = bpow radix2 (Z.of_nat n).
Proof. now rewrite bpow_powerRZ, <- pow_powerRZ. Qed.

Lemma inverse_bpow n : / 2 ^ n = bpow radix2 (- Z.of_nat n).
Proof. now rewrite bpow_opp, pow_bpow. Qed.

Lemma roundoff_bpow : roundoff = / 2 * bpow radix2 (-52).
Proof. unfold roundoff. rewrite inverse_bpow. exact (bpow_plus radix2 (-1) (-52)). Qed.

Lemma tiny_bpow : tiny = / 2 * bpow radix2 (-1074).
Proof. unfold tiny. rewrite inverse_bpow. exact (bpow_plus radix2 (-1) (-1074)). Qed.

Lemma roundoff_range : 0 < roundoff < / 2.
Proof. unfold roundoff. lra. Qed.

Lemma tiny_range : 0 < tiny < roundoff.
Proof. unfold tiny, roundoff. rewrite !inverse_bpow. split; [apply bpow_gt_0 | now apply bpow_lt]. Qed.

(** * What is not rounded *)

Lemma nearest_representable x : representable (nearest x).
Proof. apply generic_format_round; auto with typeclass_instances. Qed.

Lemma nearest_fixes x : nearest x = x <-> representable x.
Proof. split; [intros <-; apply nearest_representable | apply round_generic; auto with typeclass_instances]. Qed.

Lemma nearest_twice x : nearest (nearest x) = nearest x.
Proof. apply nearest_fixes, nearest_representable. Qed.

Lemma nearest_zero : nearest 0 = 0.
Proof. apply nearest_fixes, generic_format_0. Qed.

Lemma power_representable e : (-1074 <= e)%Z -> representable (bpow radix2 e).
Proof. now apply generic_format_FLT_bpow. Qed.

Lemma whole_representable z : Rabs (IZR z) < 2 ^ 53 -> representable (IZR z).
Proof.
  intros H. apply generic_format_FLT, FLT_spec with (Float radix2 z 0); [symmetry; apply Rmult_1_r | | easy].
  apply lt_IZR. rewrite abs_IZR. now rewrite pow_IZR in H.
Qed.

(** * Order *)

Lemma nearest_le x y : x <= y -> nearest x <= nearest y.
Proof. apply round_le; auto with typeclass_instances. Qed.

Lemma nearest_above x y : representable x -> x <= y -> x <= nearest y.
Proof. apply round_ge_generic; auto with typeclass_instances. Qed.

Lemma nearest_below x y : representable y -> x <= y -> nearest x <= y.
Proof. apply round_le_generic; auto with typeclass_instances. Qed.

Lemma nearest_abs x : nearest (Rabs x) = Rabs (nearest x).
Proof. apply round_NE_abs; auto with typeclass_instances. Qed.

(** * The error *)

Lemma nearest_parts x : exists relative absolute,
  Rabs relative <= roundoff /\ Rabs absolute <= tiny /\ nearest x = x * (1 + relative) + absolute.
Proof.
  destruct (error_N_FLT radix2 (-1074) 53 eq_refl (fun z => negb (Z.even z)) x) as (r & a & Hr & Ha & _ & H).
  exists r, a. now rewrite roundoff_bpow, tiny_bpow.
Qed.

Lemma nearest_error x : Rabs (nearest x - x) <= roundoff * Rabs x + tiny.
Proof.
  destruct (nearest_parts x) as (r & a & Hr & Ha & ->). replace (_ - x) with (r * x + a) by ring.
  eapply Rle_trans; [apply Rabs_triang |]. rewrite Rabs_mult. pose proof (Rabs_pos x). nra.
Qed.

(** The same bound holds in terms of the result. *)
Lemma nearest_error_after x : Rabs (nearest x - x) <= roundoff * Rabs (nearest x) + tiny.
Proof.
  pose proof roundoff_range. pose proof tiny_range. pose proof (Rabs_pos (nearest x)).
  destruct (Rle_lt_dec (bpow radix2 (-1022)) (Rabs x)) as [Hnormal | Hsmall].
  - assert (Rabs (nearest x - x) <= roundoff * Rabs (nearest x)); [| lra].
    rewrite roundoff_bpow. now apply (relative_error_N_FLT_round radix2 (-1074) 53).
  - assert (Rabs (nearest x - x) <= tiny); [| nra].
    rewrite tiny_bpow, <- (ulp_FLT_small radix2 (-1074) 53 x);
      [apply error_le_half_ulp; auto with typeclass_instances |].
    apply Rlt_trans with (1 := Hsmall). now apply bpow_lt.
Qed.

(** Rounding is monotone, and a bound of at least 1 does not underflow. *)
Lemma nearest_size x bound : 1 <= bound -> Rabs x <= bound -> Rabs (nearest x) <= (1 + roundoff) * bound.
Proof.
  intros Hbound Hx%nearest_le. rewrite nearest_abs in Hx.
  assert (H : Rabs (nearest bound - bound) <= roundoff * Rabs bound); [| revert H; split_Rabs; lra].
  rewrite roundoff_bpow. apply (relative_error_N_FLT radix2 (-1074) 53); [easy |].
  apply Rle_trans with (bpow radix2 0); [now apply bpow_le |]. rewrite Rabs_pos_eq; simpl; lra.
Qed.

(** * Signs *)

(** A whole multiple of the least positive float. Unless it is 0, it cannot round to 0. *)
Definition granular (x : R) : Prop := exists z, x = IZR z * bpow radix2 (-1074).

Lemma granular_scaled z e : (-1074 <= e)%Z -> granular (IZR z * bpow radix2 e).
Proof.
  intros He. exists (z * radix2 ^ (e + 1074))%Z.
  rewrite mult_IZR, IZR_Zpower, Rmult_assoc, <- bpow_plus by lia. do 2 f_equal. lia.
Qed.

Lemma granular_whole z : granular (IZR z).
Proof. rewrite <- (Rmult_1_r (IZR z)). now apply (granular_scaled z 0). Qed.

Lemma granular_float x : representable x -> granular x.
Proof. intros [[z e] -> _ He]%FLT_format_generic; [now apply granular_scaled | easy]. Qed.

Lemma granular_minus x y : granular x -> granular y -> granular (x - y).
Proof. intros [a ->] [b ->]. exists (a - b)%Z. rewrite minus_IZR. ring. Qed.

Lemma granular_times x z : granular x -> granular (x * IZR z).
Proof. intros [a ->]. exists (a * z)%Z. rewrite mult_IZR. ring. Qed.

Lemma stays_positive x y : granular x -> 0 < x <= y -> 0 < nearest y.
Proof.
  intros [z ->] [Hz Hy]. pose proof (bpow_gt_0 radix2 (-1074)) as Hleast.
  assert (1 <= IZR z) by (apply IZR_le, (Zlt_le_succ 0), lt_IZR; nra).
  apply Rlt_le_trans with (1 := Hleast), nearest_above; [now apply power_representable | nra].
Qed.

Lemma stays_negative x : granular x -> x < 0 -> nearest x < 0.
Proof.
  intros Hx Hsign. assert (H : 0 < nearest (- x)).
  { apply stays_positive with (0 - x); [apply granular_minus; [apply granular_whole | easy] | lra]. }
  unfold nearest in *. rewrite round_NE_opp in H. lra.
Qed.

(** * Values *)

(** The floats from [2 ^ 52] to [2 ^ 53] units of [2 ^ e] are the whole numbers of those units. *)
Lemma round_in_binade choose e x : (-1074 <= e)%Z -> 2 ^ 52 <= x < 2 ^ 53 ->
  round radix2 (FLT_exp (-1074) 53) choose (x * bpow radix2 e) = IZR (choose x) * bpow radix2 e.
Proof.
  intros He Hx. unfold round, scaled_mantissa.
  replace (cexp _ _ _) with e; [now rewrite Rmult_assoc, <- bpow_plus, Z.add_opp_diag_r, Rmult_1_r |].
  unfold cexp, FLT_exp. rewrite mag_mult_bpow, (mag_unique_pos radix2 x 53); [lia | | lra].
  now rewrite !pow_bpow in Hx.
Qed.

Lemma round_to_whole choose x : 2 ^ 52 <= x < 2 ^ 53 -> round radix2 (FLT_exp (-1074) 53) choose x = IZR (choose x).
Proof. intros Hx. pose proof (round_in_binade choose 0 x ltac:(easy) Hx) as H. now rewrite !Rmult_1_r in H. Qed.

Lemma nearest_value n z x : (Z.of_nat n <= 1074)%Z -> 2 ^ 52 <= x * 2 ^ n < 2 ^ 53 ->
  Rabs (x * 2 ^ n - IZR z) < / 2 -> nearest x = IZR z / 2 ^ n.
Proof.
  intros Hn Hx Hz. replace x with (x * 2 ^ n * / 2 ^ n) by (field; apply pow_nonzero; lra).
  unfold nearest, Rdiv. rewrite inverse_bpow, round_in_binade by (easy || lia). now rewrite (Znearest_imp _ _ z).
Qed.
