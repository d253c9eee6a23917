(** The step size [1 / L], rounded so that it is never too long. *)

From Coq Require Import Reals ZArith Lia Lra.
From Flocq Require Import Core.
From PPIGD Require Import FloatStatements Nearest.
Open Scope R_scope.

(** A product of two floats has 106 digits. If it passes 1, the last of them is far above underflow. *)
Lemma granular_large_product x y : representable x -> representable y -> 1 < x * y -> granular (x * y).
Proof.
  intros [[a e] -> Ha _]%FLT_format_generic [[b f] -> Hb _]%FLT_format_generic; try easy.
  replace (_ * _) with (IZR (a * b) * bpow radix2 (e + f)) by (rewrite mult_IZR, bpow_plus; unfold F2R; simpl; ring).
  intros Hlarge. apply granular_scaled. assert (0 < 106 + (e + f))%Z; [| lia].
  apply (lt_bpow radix2), Rlt_le_trans with (1 := Hlarge). rewrite (bpow_plus _ 106).
  apply Rmult_le_compat_r; [apply bpow_ge_0 |]. rewrite <- IZR_Zpower by easy. apply IZR_le.
  change (radix2 ^ 106)%Z with (radix2 ^ 53 * radix2 ^ 53)%Z. cbn [Fnum] in *.
  apply Z.le_trans with (Z.abs a * Z.abs b)%Z; [lia | apply Z.mul_le_mono_nonneg; lia].
Qed.

Lemma excess_test r L : representable r -> representable L -> 0 < nearest (r * L - 1) <-> 1 < r * L.
Proof.
  intros Hr HL. split; intros H.
  - apply Rnot_le_lt. contradict H. apply Rle_not_lt, nearest_below; [apply generic_format_0 | lra].
  - apply stays_positive with (r * L - 1); [| lra]. auto using granular_minus, granular_large_product, granular_whole.
Qed.

(** The test tells whether the division rounded up, and the float before is then the one below. *)
Lemma safe_rate_downward L : representable L -> 0 < L -> safe_rate L = downward (/ L).
Proof.
  intros Hfloat HL. unfold safe_rate. pose proof (excess_test _ L (nearest_representable (/ L)) Hfloat) as Htest.
  assert (Hinverse : / L * L = 1) by (field; lra).
  destruct (generic_format_EM radix2 (FLT_exp (-1074) 53) (/ L)) as [Hexact | Hinexact].
  - unfold downward. rewrite round_generic, (proj2 (nearest_fixes _) Hexact) in * by auto with typeclass_instances.
    destruct (Rlt_dec _ _) as [H%Htest |]; lra.
  - pose proof (round_DN_UP_lt radix2 _ _ Hinexact) as Hbetween. cbv zeta. unfold downward.
    destruct (round_DN_or_UP radix2 (FLT_exp (-1074) 53) ZnearestE (/ L)) as [Hway | Hway].
    all: fold (nearest (/ L)) in Hway; rewrite <- Hway in Hbetween.
    all: destruct (Rlt_dec _ _) as [H | H]; rewrite Htest in H.
    + nra.
    + exact Hway.
    + rewrite Hway. apply pred_UP_eq_DN; auto with typeclass_instances.
    + nra.
Qed.

Theorem safe_step_holds : safe_step.
Proof.
  intros L Hfloat%nearest_fixes [Hlow Hhigh]. rewrite inverse_bpow in Hlow. rewrite pow_bpow in *.
  pose proof (Rlt_le_trans _ _ _ (bpow_gt_0 _ _) Hlow) as HL. rewrite safe_rate_downward by assumption.
  apply Rinv_le_contravar in Hlow, Hhigh; [| easy | apply bpow_gt_0]. rewrite <- bpow_opp in *.
  destruct (round_DN_pt radix2 (FLT_exp (-1074) 53) (/ L)) as (Hrate & Hbelow & Hgreatest). repeat split.
  - eapply Rlt_le_trans; [| apply Hgreatest with (2 := Hhigh)]; [apply bpow_gt_0 | now apply power_representable].
  - exact Hbelow.
  - now apply nearest_fixes.
  - intros r Hr%nearest_fixes. now apply Hgreatest.
  - apply nearest_below; [now apply power_representable | exact Hlow].
Qed.
