(** Both branches of [Scale::locate] find the patch exactly. *)

From Coq Require Import Reals ZArith Lia Lra.
From Flocq Require Import Core Mult_error.
From PPIGD Require Import Statements GridStatements Patches FloatStatements Nearest.
Open Scope R_scope.

(** Outside the interval, [x * x - x] is at least the distance to it, which is too large to round to 0. *)
Lemma unit_interval_test x : representable x -> nearest (x * x - x) <= 0 <-> 0 <= x <= 1.
Proof.
  intros Hx%granular_float. split; intros H; [| apply nearest_below; [apply generic_format_0 | nra]].
  split; apply Rnot_lt_le; intros Hout; apply (Rle_not_lt _ _ H).
  - apply stays_positive with (0 - x); [auto using granular_minus, granular_whole | nra].
  - apply stays_positive with (x - 1); [auto using granular_minus, granular_whole | nra].
Qed.

(** * Rounding to a whole number, by adding [2 ^ 52] *)

Lemma rounder_nearest y : 0 <= y < 2 ^ 52 ->
  exists z, nearest (y + 2 ^ 52) - 2 ^ 52 = IZR z /\ Rabs (y - IZR z) <= / 2.
Proof.
  intros Hy. unfold nearest. rewrite round_to_whole by lra. exists (ZnearestE (y + 2 ^ 52) - 2 ^ 52)%Z.
  rewrite minus_IZR. change (2 ^ 52)%Z with (2 ^ Z.of_nat 52)%Z. rewrite <- pow_IZR. split; [reflexivity |].
  replace (y - _) with (y + 2 ^ 52 - IZR (ZnearestE (y + 2 ^ 52))) by ring. apply Znearest_half.
Qed.

Lemma rounder_downward y : 0 <= y < 2 ^ 52 -> nearest (downward (y + 2 ^ 52) - 2 ^ 52) = IZR (Zfloor y).
Proof.
  intros Hy. pose proof (Zfloor_lb y). pose proof (Zfloor_ub y). unfold downward. rewrite round_to_whole by lra.
  rewrite (Zfloor_imp (Zfloor y + 2 ^ Z.of_nat 52)), plus_IZR, <- pow_IZR by (rewrite !plus_IZR, <- pow_IZR; lra).
  replace (_ - 2 ^ 52) with (IZR (Zfloor y)) by ring. apply nearest_fixes, whole_representable, Rabs_lt. lra.
Qed.

Lemma Int_part_floor y : Int_part y = Zfloor y.
Proof. symmetry. apply Zfloor_imp. rewrite plus_IZR. pose proof (base_Int_part y). lra. Qed.

Section Axis.
  Variables (N m : nat) (x : R).
  Hypotheses (degree_fits : (1 <= N <= m)%nat) (few_cells : INR m <= 2 ^ 24).
  Hypotheses (is_float : representable x) (inside : 0 <= x <= 1).

  Let position := x * INR m / INR N.

  Lemma degree_range : 1 <= INR N <= INR m.
  Proof. split; [apply (le_INR 1) | apply le_INR]; lia. Qed.

  Lemma across_range : 1 <= INR m / INR N <= 2 ^ 24.
  Proof. pose proof degree_range. assert (INR m / INR N * INR N = INR m) by (field; lra). nra. Qed.

  (** * The general branch *)

  (** The two roundings together move the position by less than 1. *)
  Lemma edge_is_near :
    exists z, nearest (x * nearest (INR m / INR N) + 2 ^ 52) - 2 ^ 52 = IZR z /\ IZR z - 1 < position < IZR z + 1.
  Proof.
    pose proof across_range as Hacross. replace position with (x * (INR m / INR N)) by (unfold position; lra).
    set (across := INR m / INR N) in *. assert (Hclose : - / 4 <= nearest across - across <= / 4).
    { apply Rabs_le_inv. eapply Rle_trans; [apply nearest_error |]. rewrite Rabs_pos_eq by lra.
      pose proof tiny_range. unfold roundoff in *. lra. }
    destruct (rounder_nearest (x * nearest across)) as (z & Hz & Hnear%Rabs_le_inv); [nra |].
    exists z. split; [easy | nra].
  Qed.

  (** The fused operation keeps the sign of the exact distance from the edge. *)
  Lemma side_of_edge z : IZR z - 1 < position < IZR z + 1 ->
    (if Rlt_dec (nearest (x * INR m - IZR z * INR N)) 0 then IZR z - 1 else IZR z) = IZR (Zfloor position).
  Proof.
    intros Hz. pose proof degree_range. set (offset := x * INR m - IZR z * INR N).
    assert (Hoffset : offset = (position - IZR z) * INR N) by (unfold offset, position; field; lra).
    assert (Hgrain : granular offset).
    { unfold offset. rewrite !INR_IZR_INZ. auto using granular_minus, granular_times, granular_whole, granular_float. }
    destruct (Rlt_le_dec position (IZR z)), (Rlt_dec _ _) as [Hsign | Hsign].
    - rewrite (Zfloor_imp (z - 1)); rewrite ?plus_IZR, minus_IZR; lra.
    - contradict Hsign. apply stays_negative; [easy | nra].
    - contradict Hsign. apply Rle_not_lt, nearest_above; [apply generic_format_0 | nra].
    - rewrite (Zfloor_imp z); rewrite ?plus_IZR; lra.
  Qed.

  Lemma floor_of_position : exists k, IZR (Zfloor position) = INR k /\ first_node N m x = Nat.min (k * N) (m - N).
  Proof.
    destruct (patch_number N m degree_fits x) as (k & Hk & _); [easy |]. exists k. unfold first_node, position.
    now rewrite <- Int_part_floor, Hk, Nat2Z.id, <- INR_IZR_INZ.
  Qed.

  (** The last patch begins at or after [m - N], so stopping at it changes no first node. *)
  Lemma clamped_start :
    Rmin (Rmin (IZR (Zfloor position)) (INR ((m - 1) / N)) * INR N) (INR m - INR N) = INR (first_node N m x).
  Proof.
    destruct floor_of_position as (k & -> & ->). rewrite <- INR_min, <- mult_INR, <- minus_INR, <- INR_min by lia.
    f_equal. pose proof (Nat.mul_succ_div_gt (m - 1) N). rewrite <- Nat.mul_min_distr_r. lia.
  Qed.

  Lemma located_exactly : located N m x = INR (first_node N m x).
  Proof. unfold located. destruct edge_is_near as (z & -> & Hz). rewrite side_of_edge by easy. apply clamped_start. Qed.

  (** * The branch of whole patches *)

  Variable patches : nat.
  Hypothesis whole : m = (patches * N)%nat.

  Lemma across_whole : INR m / INR N = INR patches.
  Proof. pose proof degree_range. rewrite whole, mult_INR. field. lra. Qed.

  Lemma factor_exact : (if Nat.eqb N 1 then INR m else nearest (INR m / INR N)) = INR patches.
  Proof.
    destruct (Nat.eqb_spec N 1); [f_equal; nia |]. pose proof across_range as H.
    rewrite across_whole, INR_IZR_INZ in *. apply nearest_fixes, whole_representable, Rabs_lt. lra.
  Qed.

  Lemma located_by_floor mul_floor : mul_floor x (INR patches) = IZR (Zfloor (x * INR patches)) ->
    located_by mul_floor N m x = (INR (first_node N m x / N), INR (first_node N m x)).
  Proof.
    intros H. unfold located_by. rewrite factor_exact, H, <- across_whole.
    replace (x * _) with position by (unfold position; lra). rewrite clamped_start.
    destruct floor_of_position as (k & -> & ->). rewrite <- INR_min.
    replace ((m - 1) / N)%nat with (patches - 1)%nat by (apply Nat.div_unique with (N - 1)%nat; nia).
    replace (m - N)%nat with ((patches - 1) * N)%nat by nia. rewrite Nat.mul_min_distr_r, Nat.div_mul by lia.
    destruct (Nat.eqb_spec N 1) as [-> |]; [rewrite Nat.mul_1_r |]; reflexivity.
  Qed.
End Axis.

Theorem exact_location_holds : exact_location.
Proof. intros N m x HN Hm Hx%nearest_fixes. split; [now apply unit_interval_test | now apply located_exactly]. Qed.

Theorem floor_location_holds : floor_location.
Proof.
  intros N patches x m right HN Hm Hx%nearest_fixes Hinside.
  split; [| intros j Hj]; apply located_by_floor with (patches := patches); try easy.
  - apply rounder_downward. pose proof (across_range N m HN Hm) as H.
    rewrite (across_whole N m HN patches) in H by easy. nra.
  - unfold floor_of_rounded. do 2 f_equal. rewrite Hj, pow_INR. change (INR 2) with 2. rewrite pow_bpow.
    apply nearest_fixes, mult_bpow_pos_exact_FLT; [easy | lia].
Qed.
